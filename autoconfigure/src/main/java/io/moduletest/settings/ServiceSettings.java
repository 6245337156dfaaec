package io.moduletest.settings;

import io.moduletest.settings.yaml.SourceLocation;
import java.net.URI;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One service under {@code module-test.http}, merged over all presets and documents.
 *
 * @param url an absolute http or https URL with a host, as written; no two services share its origin
 * @param mappings resource locations of WireMock JSON files or their folders; each exists
 * @param stubs the first that matches answers
 */
@API(status = API.Status.INTERNAL)
public record ServiceSettings(
        String name,
        List<String> urlProperties,
        @Nullable URI url,
        boolean passthrough,
        List<String> mappings,
        List<StubSettings> stubs,
        SourceLocation location) {}
