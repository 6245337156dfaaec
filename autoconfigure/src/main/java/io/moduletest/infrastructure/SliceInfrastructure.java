package io.moduletest.infrastructure;

import io.moduletest.support.Integrations;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.Configurations;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;

/** The things that are real in every slice, and cost nothing until a module uses them. */
@API(status = API.Status.INTERNAL)
public final class SliceInfrastructure {

    private static final List<InfrastructurePart> PARTS =
            Integrations.collect(InfrastructureRules.class, InfrastructureRules::parts);

    private static final Map<String, InfrastructurePart> BY_TYPE = new HashMap<>();

    /** By names and class loader. Boot reads the file of each class to sort them. */
    private static final Map<List<Object>, List<Class<?>>> SORTED = new ConcurrentReferenceHashMap<>();

    static {
        PARTS.forEach(part -> part.types().forEach(type -> BY_TYPE.put(type, part)));
    }

    private SliceInfrastructure() {}

    /** Whether a type is infrastructure, and so never mocked. */
    public static boolean supplies(Class<?> type) {
        return BY_TYPE.containsKey(type.getName());
    }

    /** Whether each point needs its own, because it is changed by use. */
    public static boolean isBuilder(Class<?> type) {
        return supplies(type) && type.getName().endsWith("Builder");
    }

    /** An instance with default settings, for a type that {@link #supplies} and that no configuration defined. */
    public static Object create(Class<?> type, ConfigurableListableBeanFactory beans) {
        return Objects.requireNonNull(BY_TYPE.get(type.getName())).create(type, beans);
    }

    /** What a test has to do to get a type that comes with a certain kind of module. */
    public static @Nullable String adviceFor(Class<?> type) {
        return Integrations.first(InfrastructureRules.class, rules -> rules.adviceFor(type));
    }

    /** The names of the configuration classes to import, in order. */
    public static List<String> configurationsFor(ModuleUsage usage, Environment environment, ClassLoader loader) {
        Set<InfrastructurePart> parts = new LinkedHashSet<>();
        PARTS.stream().filter(part -> part.isNeededBy(usage)).forEach(part -> addWithCompanions(part, parts));
        if (parts.isEmpty()) {
            return List.of();
        }
        List<String> names =
                Integrations.collect(InfrastructureRules.class, rules -> rules.extensionsOf(parts, loader));
        parts.forEach(part -> names.addAll(part.configurations()));
        return inOrder(names, environment, loader).stream().map(Class::getName).toList();
    }

    /** Of some auto-configurations, those that are present and not excluded, in Boot's order. */
    public static List<Class<?>> inOrder(List<String> names, Environment environment, ClassLoader loader) {
        List<String> excluded = Binder.get(environment)
                .bind("spring.autoconfigure.exclude", Bindable.listOf(String.class))
                .orElseGet(List::of);
        List<String> wanted = names.stream()
                .distinct()
                .filter(name -> !excluded.contains(name))
                .toList();
        return SORTED.computeIfAbsent(List.of(wanted, loader), key -> sort(wanted, loader));
    }

    private static List<Class<?>> sort(List<String> names, ClassLoader loader) {
        Class<?>[] present = names.stream()
                .filter(name -> ClassUtils.isPresent(name, loader))
                .map(name -> ClassUtils.resolveClassName(name, loader))
                .toArray(Class<?>[]::new);
        return List.of(present.length < 2 ? present : Configurations.getClasses(AutoConfigurations.of(present)));
    }

    private static void addWithCompanions(InfrastructurePart part, Set<InfrastructurePart> parts) {
        if (parts.add(part)) {
            PARTS.stream().filter(other -> other.comesWith(part)).forEach(other -> addWithCompanions(other, parts));
        }
    }

    /** After the configurations are loaded. */
    public static void adjust(ModuleUsage usage, DefaultListableBeanFactory beans, Environment environment) {
        if (beans.containsBeanDefinition("org.springframework.aop.config.internalAutoProxyCreator")
                && environment.getProperty("spring.aop.proxy-target-class", Boolean.class, true)) {
            AopConfigUtils.forceAutoProxyCreatorToUseClassProxying(beans);
        }
        CacheProviders.replaceDefault(beans, environment);
        if (usage.has(CoreParts.TRANSACTIONAL) || usage.has(CoreParts.CACHE_OPERATIONS)) {
            NamedHelpers.supply(usage.beanTypes(), beans);
        }
    }

    /** The names of the cache helpers that a class's annotations ask for. The set is the caller's to change. */
    public static Set<String> helpersNamedBy(Class<?> type) {
        return NamedHelpers.writtenFor(type);
    }

    /** The class of a transaction or cache manager that needs no connection, if the slice uses one of this kind. */
    public static @Nullable Class<?> managerInPlaceOf(Class<?> type, ModuleUsage usage) {
        return Integrations.<InfrastructureRules, Class<?>>first(
                InfrastructureRules.class, rules -> rules.managerInPlaceOf(type, usage));
    }
}
