package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.common.InputStreamSource;
import com.github.tomakehurst.wiremock.common.StreamSources;
import com.github.tomakehurst.wiremock.store.BlobStore;
import com.github.tomakehurst.wiremock.store.DefaultStores;
import com.github.tomakehurst.wiremock.store.Stores;
import com.github.tomakehurst.wiremock.store.files.BlobStoreFileSource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.core.io.Resource;

/** WireMock's {@code __files}. What a test writes there stays in memory. */
final class BodyFiles implements BlobStore {

    private final MappingFiles files;

    private final Map<String, byte[]> written = new ConcurrentHashMap<>();

    BodyFiles(MappingFiles files) {
        this.files = files;
    }

    /** Empty stores for a WireMock, with these as their files. */
    Stores inNewStores() {
        return new DefaultStores(new BlobStoreFileSource(this)) {
            @Override
            public BlobStore getFilesBlobStore() {
                return BodyFiles.this;
            }
        };
    }

    @Override
    public Optional<byte[]> get(String name) {
        byte[] content = written.get(name);
        Resource file = content == null ? files.body(name) : null;
        try {
            return Optional.ofNullable(file == null ? content : file.getContentAsByteArray());
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    @Override
    public Optional<InputStream> getStream(String name) {
        return get(name).map(ByteArrayInputStream::new);
    }

    @Override
    public InputStreamSource getStreamSource(String name) {
        return StreamSources.forBytes(get(name)
                .orElseThrow(() -> new IllegalStateException("There is no body file '__files/" + name + "'.")));
    }

    @Override
    public Stream<String> getAllKeys() {
        return written.keySet().stream();
    }

    @Override
    public void put(String name, byte[] content) {
        written.put(name, content);
    }

    @Override
    public void remove(String name) {
        written.remove(name);
    }

    @Override
    public void clear() {
        written.clear();
    }
}
