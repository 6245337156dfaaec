package io.moduletest.integration.cloudconfig;

import io.moduletest.setup.RemoteImport;
import io.moduletest.setup.SetupRules;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.config.ConfigDataLocation;

/** A config server is contacted only if it is a declared service. */
final class ConfigServerIntegration implements SetupRules {

    private static final String PREFIX = "configserver:";

    @Override
    @API(status = API.Status.INTERNAL)
    public @Nullable RemoteImport remoteImport(ConfigDataLocation location) {
        return location.hasPrefix(PREFIX)
                ? new RemoteImport(
                        location,
                        location.getNonPrefixedValue(PREFIX),
                        "spring.cloud.config.uri",
                        "http://localhost:8888",
                        "spring.cloud.config.enabled")
                : null;
    }
}
