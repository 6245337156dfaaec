package io.moduletest.settings;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.AbstractResource;
import org.springframework.core.io.Resource;

/** A YAML file on its way to Spring Boot's loader. Reading it parses and checks it first. */
final class YamlResource extends AbstractResource {

    private final Resource delegate;

    private volatile @Nullable YamlFile file;

    YamlResource(Resource delegate) {
        this.delegate = delegate;
    }

    YamlFile file() {
        YamlFile parsed = file;
        if (parsed == null) {
            parsed = YamlFile.of(delegate);
            file = parsed;
        }
        return parsed;
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return delegate.exists() ? file().openForBoot() : delegate.getInputStream();
    }

    @Override
    public boolean exists() {
        return delegate.exists();
    }

    @Override
    public boolean isFile() {
        return delegate.isFile();
    }

    @Override
    public URL getURL() throws IOException {
        return delegate.getURL();
    }

    @Override
    public File getFile() throws IOException {
        return delegate.getFile();
    }

    @Override
    public Resource createRelative(String path) throws IOException {
        return delegate.createRelative(path);
    }

    @Override
    public @Nullable String getFilename() {
        return delegate.getFilename();
    }

    @Override
    public String getDescription() {
        return delegate.getDescription();
    }
}
