package io.moduletest.setup;

import io.moduletest.support.Integrations;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.config.ConfigData;
import org.springframework.boot.context.config.ConfigDataLoader;
import org.springframework.boot.context.config.ConfigDataLoaderContext;
import org.springframework.boot.context.config.ConfigDataLocation;
import org.springframework.boot.context.config.ConfigDataLocationResolver;
import org.springframework.boot.context.config.ConfigDataLocationResolverContext;
import org.springframework.boot.context.config.ConfigDataResource;
import org.springframework.core.Ordered;

/**
 * Holds back the imports that name a server while an environment is prepared: whether a server is declared shows only
 * once all files are read. Spring Boot loads this class in every application, and outside a module test it does nothing.
 */
final class RemoteImportGate
        implements ConfigDataLocationResolver<RemoteImportGate.HeldBack>,
                ConfigDataLoader<RemoteImportGate.HeldBack>,
                Ordered {

    private record Preparation(List<RemoteImport> allowed, Set<RemoteImport> heldBack) {}

    private static final ThreadLocal<@Nullable Preparation> CURRENT = new ThreadLocal<>();

    /** Returns the imports that were held back. The allowed ones are let through, whatever their address has become. */
    static List<RemoteImport> during(List<RemoteImport> allowed, Runnable loading) {
        Preparation preparation = new Preparation(allowed, new LinkedHashSet<>());
        CURRENT.set(preparation);
        try {
            loading.run();
            return List.copyOf(preparation.heldBack());
        } finally {
            CURRENT.remove();
        }
    }

    @Override
    @API(status = API.Status.INTERNAL)
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public boolean isResolvable(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
        Preparation preparation = CURRENT.get();
        RemoteImport remote = preparation == null
                ? null
                : Integrations.first(SetupRules.class, library -> library.remoteImport(location));
        if (preparation == null
                || remote == null
                || preparation.allowed().stream().anyMatch(allowed -> isSameEntry(allowed.location(), location))) {
            return false;
        }
        preparation.heldBack().add(remote);
        return true;
    }

    private static boolean isSameEntry(ConfigDataLocation one, ConfigDataLocation other) {
        return one.equals(other)
                || (one.getOrigin() != null
                        && String.valueOf(one.getOrigin()).equals(String.valueOf(other.getOrigin())));
    }

    @Override
    public List<HeldBack> resolve(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
        return List.of(new HeldBack());
    }

    @Override
    public ConfigData load(ConfigDataLoaderContext context, HeldBack resource) {
        return ConfigData.EMPTY;
    }

    static final class HeldBack extends ConfigDataResource {}
}
