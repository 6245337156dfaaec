package io.moduletest.setup;

import io.moduletest.settings.ConfigFiles;
import io.moduletest.support.Unchecked;
import java.lang.reflect.Constructor;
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

    private static final String WHILE_LOADING = "module-test while loading";

    private static final String[] NO_ARGUMENTS = {};

    /** All that decides what the environment holds, apart from the system properties. */
    record Request(
            ClassLoader loader,
            List<String> profiles,
            List<PropertySourceDescriptor> files,
            List<String> inlined,
            Map<String, Object> presetProperties) {}

    private final Request request;

    private final ProfileOrder profiles;

    private final List<RemoteImport> heldBack;

    private final SpringApplication application = new SpringApplication(ConfigFiles.resourceLoader());

    private final ConfigurableEnvironment prepared = new SliceEnvironment();

    private final Map<Object, Object> systemProperties;

    private final Map<Object, Object> shared = new ConcurrentHashMap<>();

    private final WebKind webKind;

    private final boolean allowsOverriding;

    private final boolean allowsCycles;

    private final boolean lazy;

    private EnvironmentTemplate(
            Request request,
            ProfileOrder profiles,
            List<RemoteImport> allowed,
            Map<String, Object> addresses,
            Runnable whenLoggingIsSetUp) {
        this.request = request;
        this.profiles = profiles;
        MutablePropertySources sources = prepared.getPropertySources();
        addSources(request, profiles, prepared);
        sources.addFirst(new MapPropertySource(WHILE_LOADING, profiles.whileLoading(addresses)));
        application.setAdditionalProfiles(profiles.additional());
        ConfigurationPropertySources.attach(prepared);
        this.heldBack = RemoteImportGate.during(
                allowed, () -> announce(application, prepared, request.loader(), whenLoggingIsSetUp));
        sources.remove(WHILE_LOADING);
        this.systemProperties = new HashMap<>(System.getProperties());
        this.webKind = WebKind.of(prepared, request.loader());
        this.allowsOverriding = flag("spring.main.allow-bean-definition-overriding");
        this.allowsCycles = flag("spring.main.allow-circular-references");
        this.lazy = flag("spring.main.lazy-initialization");
    }

    static EnvironmentTemplate prepare(Request request, Runnable whenLoggingIsSetUp) {
        EnvironmentTemplate first = new EnvironmentTemplate(
                request, ProfileOrder.first(request.profiles()), List.of(), Map.of(), whenLoggingIsSetUp);
        ProfileOrder corrected = first.profiles.correctedFor(first.prepared);
        return corrected == null
                ? first
                : new EnvironmentTemplate(request, corrected, List.of(), Map.of(), whenLoggingIsSetUp);
    }

    /** The imports that name a server, none of which has been read. */
    List<RemoteImport> heldBack() {
        return heldBack;
    }

    /** The same environment once more, with what these servers answer at these addresses. */
    ConfigurableEnvironment importing(List<RemoteImport> allowed, Map<String, Object> addresses) {
        return new EnvironmentTemplate(request, profiles, allowed, addresses, () -> {}).prepared;
    }

    private static void addSources(Request request, ProfileOrder profiles, ConfigurableEnvironment environment) {
        MutablePropertySources sources = environment.getPropertySources();
        new StandardEnvironment().getPropertySources().forEach(sources::addLast);
        if (!request.profiles().isEmpty() || !profiles.equals(ProfileOrder.first(List.of()))) {
            sources.addFirst(new MapPropertySource("active-test-profiles", profiles.asProperty()));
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
        } catch (RuntimeException | LinkageError ex) {
            // Logging stays switched off between the two events.
            events.multicastEvent(new ApplicationFailedEvent(application, NO_ARGUMENTS, null, ex));
            throw Unchecked.rethrow(ConfigFiles.explain(ex));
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
