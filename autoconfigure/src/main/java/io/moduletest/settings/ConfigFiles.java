package io.moduletest.settings;

import org.apiguardian.api.API;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;

/** Checks YAML files before Spring Boot's loader sees them, as that one has no limits and names no file in errors. */
@API(status = API.Status.INTERNAL)
public final class ConfigFiles {

    private ConfigFiles() {}

    /** For preparing an environment only: its YAML resources lack the data under {@code module-test}. */
    public static ResourceLoader resourceLoader() {
        return new DefaultResourceLoader() {
            @Override
            public Resource getResource(String location) {
                Resource resource = super.getResource(location);
                return YamlFile.isYaml(location) ? new YamlResource(resource) : resource;
            }
        };
    }
}
