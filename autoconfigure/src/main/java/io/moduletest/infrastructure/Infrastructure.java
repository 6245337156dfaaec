package io.moduletest.infrastructure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.Configurations;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.cache.CacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** The things that are real in every slice, and cost nothing until a module uses them. */
@API(status = API.Status.INTERNAL)
public final class Infrastructure {

    static final String TRANSACTIONAL = "org.springframework.transaction.annotation.Transactional";

    static final List<String> WEB_CLIENTS = List.of(
            "org.springframework.test.web.servlet.MockMvc",
            "org.springframework.test.web.servlet.assertj.MockMvcTester",
            "org.springframework.test.web.reactive.server.WebTestClient",
            "org.htmlunit.WebClient");

    static final String[] CACHE_OPERATIONS = Part.spring(
            "cache.annotation.Cacheable",
            "cache.annotation.CachePut",
            "cache.annotation.CacheEvict",
            "cache.annotation.Caching");

    private static final List<Part> PARTS =
            Stream.concat(CoreParts.ALL.stream(), WebParts.ALL.stream()).toList();

    private static final Set<String> TYPES =
            PARTS.stream().flatMap(part -> part.types().stream()).collect(Collectors.toUnmodifiableSet());

    private Infrastructure() {}

    /** Whether a type is infrastructure, and so never mocked. */
    public static boolean supplies(Class<?> type) {
        return TYPES.contains(type.getName());
    }

    /** Whether each point needs its own, because it is changed by use. */
    public static boolean isBuilder(Class<?> type) {
        return supplies(type) && type.getName().endsWith("Builder");
    }

    /** An instance with default settings, for a type that {@link #supplies} and that no configuration defined. */
    public static Object create(Class<?> type, BeanFactory beans) {
        return Defaults.create(type, beans);
    }

    /** What a test has to do to get a type that comes with a certain kind of module. */
    public static @Nullable String adviceFor(Class<?> type) {
        if (WEB_CLIENTS.contains(type.getName())) {
            return "It comes with a controller: add one to @ModuleTest. Under WebFlux, use WebTestClient.";
        }
        return type.getName().equals("io.moduletest.web.Views")
                ? "It needs Spring MVC or WebFlux, and a web application."
                : null;
    }

    /** The names of the configuration classes to import, in order. */
    public static List<String> configurationsFor(Usage usage, Environment environment, ClassLoader loader) {
        List<Part> parts = PARTS.stream().filter(part -> part.isNeededBy(usage)).toList();
        if (parts.isEmpty()) {
            return List.of();
        }
        List<String> excluded = Binder.get(environment)
                .bind("spring.autoconfigure.exclude", Bindable.listOf(String.class))
                .orElseGet(List::of);
        List<String> names =
                parts.stream().flatMap(Part::allConfigurations).collect(Collectors.toCollection(ArrayList::new));
        if (names.contains(WebParts.SERVLET_TESTING)
                && ClassUtils.isPresent("org.springframework.web.servlet.DispatcherServlet", loader)) {
            names.addAll(WebExtensions.find(loader));
        }
        Class<?>[] present = names.stream()
                .distinct()
                .filter(name -> !excluded.contains(name) && ClassUtils.isPresent(name, loader))
                .map(name -> ClassUtils.resolveClassName(name, loader))
                .toArray(Class<?>[]::new);
        return Arrays.stream(Configurations.getClasses(AutoConfigurations.of(present)))
                .map(Class::getName)
                .toList();
    }

    /** After the configurations are loaded. */
    public static void adjust(Usage usage, DefaultListableBeanFactory beans, Environment environment) {
        if (beans.containsBeanDefinition("org.springframework.aop.config.internalAutoProxyCreator")
                && environment.getProperty("spring.aop.proxy-target-class", Boolean.class, true)) {
            AopConfigUtils.forceAutoProxyCreatorToUseClassProxying(beans);
        }
        if (usage.has(TRANSACTIONAL) || usage.has(CACHE_OPERATIONS)) {
            NamedHelpers.supply(usage.beanTypes(), beans);
        }
    }

    /** The names of the cache helpers that a class's annotations ask for. The set is the caller's to change. */
    public static Set<String> helpersNamedBy(Class<?> type) {
        return NamedHelpers.writtenFor(type);
    }

    /** The class of a transaction or cache manager that needs no connection, if the slice uses one of this kind. */
    public static @Nullable Class<?> managerInPlaceOf(Class<?> type, Usage usage) {
        if (type == CacheManager.class || type.getSimpleName().equals("RedisCacheManager")) {
            return usage.has(CACHE_OPERATIONS) ? ConcurrentMapCacheManager.class : null;
        }
        if (Usage.hasTrait(type, "org.springframework.transaction.PlatformTransactionManager")) {
            return ResourcelessTransactionManager.class;
        }
        return Usage.hasTrait(type, "org.springframework.transaction.ReactiveTransactionManager")
                ? ResourcelessReactiveTransactionManager.class
                : null;
    }
}
