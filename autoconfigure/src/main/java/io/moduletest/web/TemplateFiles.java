package io.moduletest.web;

import io.moduletest.support.Integrations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.parser.Parser;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.Resource;
import org.springframework.util.StringUtils;

/** The application's template files, for messages. */
final class TemplateFiles {

    private final ApplicationContext context;

    TemplateFiles(ApplicationContext context) {
        this.context = context;
    }

    Set<String> names() {
        return files().keySet();
    }

    @Nullable
    Document source(String name) {
        // A view may also be named with a leading slash, or with its suffix.
        Map<String, Resource> files = files();
        String path = StringUtils.trimLeadingCharacter(name, '/');
        Resource file = files.getOrDefault(path, files.get(StringUtils.stripFilenameExtension(path)));
        try {
            return file == null
                    ? null
                    : Jsoup.parse(file.getContentAsString(StandardCharsets.UTF_8), Parser.xmlParser());
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot read " + file, ex);
        }
    }

    private Map<String, Resource> files() {
        String prefix = Integrations.of(TemplateRules.class).get(0).location(context.getEnvironment());
        Map<String, Resource> files = new TreeMap<>();
        try {
            for (Resource folder : context.getResources(prefix.replaceFirst("^classpath:/?", "classpath*:"))) {
                String root = folder.getURL().toString();
                for (Resource file : folder.exists() ? context.getResources(root + "**/*.*") : new Resource[0]) {
                    String path = StringUtils.uriDecode(
                            file.getURL().toString().substring(root.length()), StandardCharsets.UTF_8);
                    files.putIfAbsent(StringUtils.stripFilenameExtension(path), file);
                }
            }
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot list the templates in " + prefix, ex);
        }
        return files;
    }
}
