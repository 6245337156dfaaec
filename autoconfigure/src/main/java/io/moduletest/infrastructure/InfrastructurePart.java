package io.moduletest.infrastructure;

import io.moduletest.support.ReflectiveAccess;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * A piece of infrastructure that is real in every slice, and is set up only when the slice needs it: when a point lacks
 * one of the types that it supplies, when its condition holds, or along with another part. It is immutable.
 */
@API(status = API.Status.INTERNAL)
public final class InfrastructurePart {

    private List<String> configurations = List.of();

    private List<String> types = List.of();

    private Predicate<ModuleUsage> condition = usage -> false;

    private List<InfrastructurePart> needs = List.of();

    private List<InfrastructurePart> joins = List.of();

    private Fallback fallback = InfrastructurePart::instantiate;

    private InfrastructurePart() {}

    /** Of these configuration classes, those on the class path are used, since Boot 4 moved most of them. */
    public static InfrastructurePart of(String... configurations) {
        return new InfrastructurePart().with(part -> part.configurations = List.of(configurations));
    }

    public static InfrastructurePart of(Class<?> configuration) {
        return of(configuration.getName());
    }

    /** These types are never mocked. */
    public InfrastructurePart supplying(String... supplied) {
        return with(part -> part.types = List.of(supplied));
    }

    public InfrastructurePart when(Predicate<ModuleUsage> used) {
        return with(part -> part.condition = used);
    }

    /** Those are set up whenever this one is. */
    public InfrastructurePart needing(InfrastructurePart... others) {
        return with(part -> part.needs = List.of(others));
    }

    /** This one is set up whenever one of those is. */
    public InfrastructurePart joining(InfrastructurePart... others) {
        return with(part -> part.joins = List.of(others));
    }

    /** For a type whose configuration is not on the class path, or that turns out to be needed once the context runs. */
    public InfrastructurePart orElse(Fallback factory) {
        return with(part -> part.fallback = factory);
    }

    List<String> configurations() {
        return configurations;
    }

    List<String> types() {
        return types;
    }

    Object create(Class<?> type, ConfigurableListableBeanFactory beans) {
        return fallback.create(type, beans);
    }

    public boolean isNeededBy(ModuleUsage usage) {
        return usage.lacks(types) || condition.test(usage);
    }

    boolean comesWith(InfrastructurePart other) {
        return other.needs.contains(this) || joins.contains(other);
    }

    /** The fallback of a part that has no other: a new instance with default settings. */
    public static Object instantiate(Class<?> type, BeanFactory beans) {
        Class<?> product = type.getDeclaringClass();
        return product != null && type.getSimpleName().equals("Builder")
                ? ReflectiveAccess.result(product, "builder")
                : BeanUtils.instantiateClass(type);
    }

    public static String[] boot(String... names) {
        return prefixed("org.springframework.boot.", names);
    }

    public static String[] spring(String... names) {
        return prefixed("org.springframework.", names);
    }

    private static String[] prefixed(String prefix, String[] names) {
        String[] full = new String[names.length];
        for (int i = 0; i < names.length; i++) {
            full[i] = prefix + names[i];
        }
        return full;
    }

    private InfrastructurePart with(Consumer<InfrastructurePart> change) {
        InfrastructurePart copy = new InfrastructurePart();
        copy.configurations = configurations;
        copy.types = types;
        copy.condition = condition;
        copy.needs = needs;
        copy.joins = joins;
        copy.fallback = fallback;
        change.accept(copy);
        return copy;
    }

    public interface Fallback {

        Object create(Class<?> type, ConfigurableListableBeanFactory beans);
    }
}
