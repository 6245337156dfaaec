package io.moduletest.setup;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.type.classreading.CachingMetadataReaderFactory;
import org.springframework.core.type.classreading.MetadataReaderFactory;

/** Immutable results that the module tests of one JUnit run share. It holds no context, bean or mock. */
@API(status = API.Status.INTERNAL)
public final class RunCache {

    private static final int MAX_ENVIRONMENTS = 32;

    // Guarded by itself, which also keeps two threads from initializing the logging system at once.
    private final Map<EnvironmentTemplate.Request, EnvironmentTemplate> environments = new LinkedHashMap<>();

    private final Map<ClassLoader, MetadataReaderFactory> metadata = new ConcurrentHashMap<>();

    private final Map<ClassLoader, ApplicationFinder> finders = new ConcurrentHashMap<>();

    private final Runnable whenLoggingIsSetUp;

    public RunCache(Runnable whenLoggingIsSetUp) {
        this.whenLoggingIsSetUp = whenLoggingIsSetUp;
    }

    EnvironmentTemplate environment(EnvironmentTemplate.Request request) {
        synchronized (environments) {
            EnvironmentTemplate template = environments.remove(request);
            if (template == null || template.isStale()) {
                template = EnvironmentTemplate.prepare(request, whenLoggingIsSetUp);
            }
            environments.put(request, template);
            if (environments.size() > MAX_ENVIRONMENTS) {
                environments.remove(environments.keySet().iterator().next());
            }
            return template;
        }
    }

    MetadataReaderFactory metadata(ClassLoader loader) {
        return metadata.computeIfAbsent(
                loader, key -> new CachingMetadataReaderFactory(new DefaultResourceLoader(key)));
    }

    ApplicationFinder applications(ClassLoader loader) {
        return finders.computeIfAbsent(loader, key -> new ApplicationFinder(key, metadata(key)));
    }
}
