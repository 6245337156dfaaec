package io.moduletest.settings;

import org.apiguardian.api.API;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.ResourceLoader;

/** Finds the configuration files that Spring Boot reads. */
@API(status = API.Status.INTERNAL)
public final class ConfigFiles {

    private ConfigFiles() {}

    public static ResourceLoader resourceLoader() {
        return new DefaultResourceLoader();
    }
}
