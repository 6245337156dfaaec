package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.common.ClientError;
import com.github.tomakehurst.wiremock.common.Json;
import com.github.tomakehurst.wiremock.stubbing.StubMapping;
import com.github.tomakehurst.wiremock.stubbing.StubMappingCollection;
import io.moduletest.settings.ServiceSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.io.support.ResourcePatternResolver;
import org.springframework.util.StringUtils;

/** Reads a service's {@code mappings}: JSON files, folders of them, or WireMock roots with {@code __files}. */
final class MappingFiles {

    private static final String BODIES = "__files/";

    private final ServiceSettings service;

    private final ResourcePatternResolver resources = new PathMatchingResourcePatternResolver();

    MappingFiles(ServiceSettings service) {
        this.service = service;
    }

    /** In the order in which to add them: WireMock asks the last one first. */
    List<StubMapping> read() {
        List<StubMapping> mappings = new ArrayList<>();
        Set<UUID> ids = new HashSet<>();
        for (int i = service.mappings().size() - 1; i >= 0; i--) {
            for (Resource file : filesAt(service.mappings().get(i))) {
                for (StubMapping mapping : parse(file)) {
                    check(file, mapping);
                    // Copied files keep their ids, and WireMock would refuse the copy.
                    if (mapping.getId() == null || !ids.add(mapping.getId())) {
                        mapping.setId(UUID.randomUUID());
                    }
                    mappings.add(mapping);
                }
            }
        }
        return mappings;
    }

    /** A {@code bodyFileName}: under the nearest {@code __files} in or above a location, or on the class path. */
    @Nullable
    Resource body(String name) {
        List<String> folders = new ArrayList<>();
        for (String location : service.mappings()) {
            String path = StringUtils.trimTrailingCharacter(location, '/') + "/";
            for (int end = path.length() - 1; end > 0; end = path.lastIndexOf('/', end - 1)) {
                folders.add(path.substring(0, end + 1));
            }
        }
        folders.add("classpath:");
        return folders.stream()
                .map(folder -> resources.getResource(folder + BODIES + StringUtils.trimLeadingCharacter(name, '/')))
                .filter(Resource::isReadable)
                .findFirst()
                .orElse(null);
    }

    private List<Resource> filesAt(String location) {
        Resource single = resources.getResource(location);
        if (single.isReadable() && location.endsWith(".json")) {
            return List.of(single);
        }
        String folder = StringUtils.trimTrailingCharacter(location, '/');
        List<Resource> files = jsonUnder(folder + "/mappings");
        if (files.isEmpty()) {
            files = jsonUnder(folder);
        }
        if (files.isEmpty()) {
            throw service.location().error("The mappings '" + location + "' hold no .json file.");
        }
        return files;
    }

    private List<Resource> jsonUnder(String folder) {
        if (!resources.getResource(folder + "/").exists()) {
            return List.of();
        }
        try {
            return Arrays.stream(resources.getResources(folder + "/**/*.json"))
                    .filter(file -> !file.getDescription().replace('\\', '/').contains("/" + BODIES))
                    .sorted(Comparator.comparing(Resource::getDescription))
                    .toList();
        } catch (IOException ex) {
            throw service.location().error("Cannot list the mappings in '" + folder + "': " + ex.getMessage(), ex);
        }
    }

    private List<? extends StubMapping> parse(Resource file) {
        try {
            return Json.read(file.getContentAsByteArray(), StubMappingCollection.class)
                    .getMappingOrMappings();
        } catch (ClientError ex) {
            throw invalid(file, ex.getErrors().first().getDetail(), ex);
        } catch (IOException | RuntimeException ex) {
            throw invalid(file, ex.toString(), ex);
        }
    }

    private IllegalStateException invalid(Resource file, String reason, Exception cause) {
        return service.location().error(file.getFilename() + " is not a WireMock mapping: " + reason, cause);
    }

    private void check(Resource file, StubMapping mapping) {
        String body = mapping.getResponse().getBodyFileName();
        if (body != null && !body.contains("{{") && body(body) == null) {
            throw service.location()
                    .error("%s names the body file '%s', which is in no __files folder in or above %s."
                            .formatted(file.getFilename(), body, String.join(", ", service.mappings())));
        }
    }
}
