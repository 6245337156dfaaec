package io.moduletest.infrastructure;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.env.Environment;

/** What an integration adds to the infrastructure. */
@API(status = API.Status.INTERNAL)
public interface InfrastructureRules {

    /** Asked once in a JVM. */
    default List<InfrastructurePart> parts() {
        return List.of();
    }

    /** The configuration classes that third parties have registered to come with the parts that a slice uses. */
    default List<String> extensionsOf(Set<InfrastructurePart> used, ClassLoader loader) {
        return List.of();
    }

    /** What a test has to do to get a type that only a certain kind of module brings. */
    default @Nullable String adviceFor(Class<?> type) {
        return null;
    }

    /** The class that takes the place of a transaction or cache manager whose connection is a mock. */
    default @Nullable Class<?> managerInPlaceOf(Class<?> type, ModuleUsage usage) {
        return null;
    }

    /** A transaction manager for the library's resource, if a slice that defines no manager has a real one. */
    default @Nullable Object transactionManagerFor(DefaultListableBeanFactory beans) {
        return null;
    }

    /** Whether a method delivers its result in the library's reactive style. */
    default boolean isReactive(Method method) {
        return false;
    }

    /** Whether the library is present, and gives the application a reactive transaction manager. */
    default boolean hasReactiveTransactions() {
        return false;
    }

    /** Whether the properties configure the library as the provider of Spring's caches. */
    default boolean isCacheProvider(Environment environment) {
        return false;
    }
}
