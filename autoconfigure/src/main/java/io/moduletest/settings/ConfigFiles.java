package io.moduletest.settings;

import org.apiguardian.api.API;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ClassUtils;
import org.yaml.snakeyaml.Yaml;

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

    /** Our reader and Boot's both fail on a SnakeYAML that lacks what they call, and neither says why. */
    public static Throwable explain(Throwable failure) {
        Throwable missing = NestedExceptionUtils.getMostSpecificCause(failure);
        if (!(missing instanceof LinkageError || missing instanceof ClassNotFoundException)
                || !String.valueOf(missing.getMessage()).contains("snakeyaml")
                || !ClassUtils.isPresent("org.yaml.snakeyaml.Yaml", null)) {
            return failure;
        }
        return new IllegalStateException("""
        The SnakeYAML on the class path is too old: module-test needs version 2.0 or later.
          Found: %s
        Remove the version that your build sets for org.yaml:snakeyaml, so that Spring Boot's applies.""".formatted(Yaml.class.getResource("Yaml.class")), failure);
    }
}
