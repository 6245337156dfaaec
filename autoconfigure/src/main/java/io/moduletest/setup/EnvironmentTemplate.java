package io.moduletest.setup;

import io.moduletest.settings.ConfigFiles;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.event.ApplicationFailedEvent;
import org.springframework.boot.context.event.ApplicationStartingEvent;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.support.PropertySourceDescriptor;
import org.springframework.test.context.support.TestPropertySourceUtils;
import org.springframework.util.ClassUtils;

/** An environment as Spring Boot prepares it, made once and copied for each test. */
@API(status = API.Status.INTERNAL)
public final class EnvironmentTemplate {

    private static final String PROFILE = "test";

    private static final String[] NO_ARGUMENTS = {};

    /** All that decides what the environment holds, apart from the system properties. */
    record Request(
            ClassLoader loader,
            List<String> profiles,
            List<PropertySourceDescriptor> files,
            List<String> inlined,
            Map<String, Object> presetProperties) {}

    private final SpringApplication application;

    private final ConfigurableEnvironment prepared;

    private final Map<Object, Object> systemProperties = new HashMap<>(System.getProperties());

    private final Map<Object, Object> shared = new ConcurrentHashMap<>();

    private final WebKind webKind;

    private final boolean allowsOverriding;

    private final boolean allowsCycles;

    private final boolean lazy;

    private EnvironmentTemplate(SpringApplication application, ConfigurableEnvironment prepared, ClassLoader loader) {
        this.application = application;
        this.prepared = prepared;
        this.webKind = WebKind.of(prepared, loader);
        this.allowsOverriding = flag("spring.main.allow-bean-definition-overriding");
        this.allowsCycles = flag("spring.main.allow-circular-references");
        this.lazy = flag("spring.main.lazy-initialization");
    }

    static EnvironmentTemplate prepare(Request request, Runnable whenLoggingIsSetUp) {
        List<String> profiles = new ArrayList<>(request.profiles());
        if (profiles.isEmpty()) {
            EnvironmentTemplate template = prepare(request, List.of(), whenLoggingIsSetUp);
            // Boot ranks an added profile below those that the application activates, and ours has to be on top.
            profiles.addAll(template.profilesOfTheApplication());
            profiles.remove(PROFILE);
            if (profiles.isEmpty()) {
                return template;
            }
            profiles.add(PROFILE);
        } else if (!profiles.contains(PROFILE)) {
            profiles.add(0, PROFILE);
        }
        return prepare(request, profiles, whenLoggingIsSetUp);
    }

    private List<String> profilesOfTheApplication() {
        return prepared.getActiveProfiles().length == 1
                ? List.of()
                : Binder.get(prepared)
                        .bind("spring.profiles.active", Bindable.listOf(String.class))
                        .orElseGet(List::of);
    }

    private static EnvironmentTemplate prepare(Request request, List<String> profiles, Runnable whenLoggingIsSetUp) {
        SpringApplication application = new SpringApplication(ConfigFiles.resourceLoader());
        ConfigurableEnvironment environment = new SliceEnvironment();
        MutablePropertySources sources = environment.getPropertySources();
        new StandardEnvironment().getPropertySources().forEach(sources::addLast);
        if (profiles.isEmpty()) {
            application.setAdditionalProfiles(PROFILE);
        } else {
            sources.addFirst(new MapPropertySource(
                    "active-test-profiles", Map.of("spring.profiles.active", String.join(",", profiles))));
        }
        TestPropertySourceUtils.addPropertySourcesToEnvironment(
                environment, new DefaultResourceLoader(request.loader()), request.files());
        Map<String, Object> inlined = new LinkedHashMap<>(Map.of("spring.jmx.enabled", "false"));
        if (!request.inlined().isEmpty()) {
            inlined.putAll(TestPropertySourceUtils.convertInlinedPropertiesToMap(
                    request.inlined().toArray(String[]::new)));
        }
        sources.addFirst(
                new MapPropertySource(TestPropertySourceUtils.INLINED_PROPERTIES_PROPERTY_SOURCE_NAME, inlined));
        if (!request.presetProperties().isEmpty()) {
            sources.addFirst(new MapPropertySource("module-test presets", request.presetProperties()));
        }
        ConfigurationPropertySources.attach(environment);
        announce(application, environment, request.loader(), whenLoggingIsSetUp);

        return new EnvironmentTemplate(application, environment, request.loader());
    }

    /** Has Boot's listeners load the configuration files and set up logging, as the start of an application does. */
    private static void announce(
            SpringApplication application,
            ConfigurableEnvironment environment,
            ClassLoader loader,
            Runnable whenLoggingIsSetUp) {
        SimpleApplicationEventMulticaster events = new SimpleApplicationEventMulticaster();
        for (ApplicationListener<?> listener : application.getListeners()) {
            // That one spends a core on libraries that most slices never use.
            if (!listener.getClass().getSimpleName().startsWith("BackgroundPreinitializ")) {
                events.addApplicationListener(listener);
            }
        }
        // The bootstrap context changed its package in Boot 4, and with it the constructors of these events.
        Constructor<?> starting = ApplicationStartingEvent.class.getConstructors()[0];
        Constructor<?> ready = ApplicationEnvironmentPreparedEvent.class.getConstructors()[0];
        String bootstrapType = starting.getParameterTypes()[0].getPackageName() + ".DefaultBootstrapContext";
        Object bootstrap = BeanUtils.instantiateClass(ClassUtils.resolveClassName(bootstrapType, loader));
        try {
            events.multicastEvent(
                    (ApplicationEvent) BeanUtils.instantiateClass(starting, bootstrap, application, NO_ARGUMENTS));
            whenLoggingIsSetUp.run();
            events.multicastEvent((ApplicationEvent)
                    BeanUtils.instantiateClass(ready, bootstrap, application, NO_ARGUMENTS, environment));
        } catch (RuntimeException ex) {
            // Logging stays switched off between the two events.
            events.multicastEvent(new ApplicationFailedEvent(application, NO_ARGUMENTS, null, ex));
            throw ex;
        }
    }

    private boolean flag(String name) {
        return prepared.getProperty(name, Boolean.class, false);
    }

    /** Whether a system property has changed since: it may choose other files, profiles or conditions. */
    boolean isStale() {
        return !systemProperties.equals(System.getProperties());
    }

    /** For reading only. */
    ConfigurableEnvironment prepared() {
        return prepared;
    }

    public ConfigurableEnvironment newEnvironment() {
        ConfigurableEnvironment environment = webKind.newEnvironment();
        MutablePropertySources sources = environment.getPropertySources();
        for (PropertySource<?> source : prepared.getPropertySources()) {
            if (!ConfigurationPropertySources.isAttachedConfigurationPropertySource(source)) {
                // Test utilities add to a plain map source in place.
                sources.addLast(
                        source instanceof MapPropertySource map && map.getClass() == MapPropertySource.class
                                ? new MapPropertySource(map.getName(), new LinkedHashMap<>(map.getSource()))
                                : source);
            }
        }
        environment.setActiveProfiles(prepared.getActiveProfiles());
        environment.setDefaultProfiles(prepared.getDefaultProfiles());
        return environment;
    }

    /** For an immutable result that depends on this environment and the key alone. */
    public Object shared(Object key, Supplier<Object> result) {
        return shared.computeIfAbsent(key, unused -> result.get());
    }

    public SpringApplication application() {
        return application;
    }

    public WebKind webKind() {
        return webKind;
    }

    public boolean allowsOverriding() {
        return allowsOverriding;
    }

    public boolean allowsCycles() {
        return allowsCycles;
    }

    public boolean lazy() {
        return lazy;
    }
}
