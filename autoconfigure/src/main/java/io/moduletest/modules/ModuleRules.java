package io.moduletest.modules;

import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.infrastructure.ModuleUsage;
import io.moduletest.setup.SliceSetup;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ClassUtils;

/** What an integration knows about the bean definitions of its library. */
@API(status = API.Status.INTERNAL)
public interface ModuleRules {

    /** The names of the types through which the library reaches a server. See {@link MockConnections}. */
    default List<String> connections() {
        return List.of();
    }

    /** Whether a definition has to go, because it needs a store that the slice lacks. Its users then get a mock. */
    default boolean lacksStore(String name, DefaultListableBeanFactory beans) {
        return false;
    }

    /**
     * From the name of the bean that reads the library's listener annotations to the type of container factory that it
     * needs. Without a factory that works the bean is dropped, and the listeners stay methods that a test can call.
     */
    default Map<String, String> listenerProcessors() {
        return Map.of();
    }

    /** The types that the library will look up in the context on a bean's behalf. */
    default List<Class<?>> typesLookedUpFor(
            ModuleBean bean, DefaultListableBeanFactory beans, TestedApplication application) {
        return List.of();
    }

    /**
     * The names of the application's beans that the library will look up on a bean's behalf, each with the members that it
     * uses: {@code admin} for a property, and {@code owns()} for a method.
     */
    default Map<String, Set<String>> namesLookedUpFor(ModuleBean bean) {
        return Map.of();
    }

    /** Whether the slice has switched on the feature that looks those names up. */
    default boolean looksUpNames(ModuleUsage usage) {
        return false;
    }

    /** The required points that no bean serves, in objects that the library has Spring inject but that are no beans. */
    default List<DependencyPoint> missingOutsideBeans(DefaultListableBeanFactory beans, TestedApplication application) {
        return List.of();
    }

    /** Called for each context, once all of its definitions are there. */
    default void adjust(GenericApplicationContext context, SliceSetup setup) {}

    /** Called for each context, once its mocks are beans and before any other bean is created. */
    default void mocksCreated(DefaultListableBeanFactory beans) {}

    /** Whether the library implements an interface of the application's, so that the whole application has a bean of it. */
    default boolean implementsFor(Class<?> type) {
        return false;
    }

    /** From the name of each annotation that nothing in this slice would act on to what would make it work. For the report. */
    default Map<String, String> idleAnnotations(DefaultListableBeanFactory beans, TestedApplication application) {
        return Map.of();
    }

    /** The {@link #idleAnnotations} of a library with {@link #listenerProcessors}. */
    default Map<String, String> idleListener(String annotation, DefaultListableBeanFactory beans) {
        return listenerProcessors().keySet().stream().anyMatch(beans::containsBeanDefinition)
                ? Map.of()
                : Map.of(annotation, "no message reaches it. Call the method from the test");
    }

    /** Whether the slice has no real bean of a type, which need not be on the class path. */
    static boolean lacks(String className, DefaultListableBeanFactory beans) {
        return !ClassUtils.isPresent(className, beans.getBeanClassLoader())
                || !MockConnections.hasWorking(className, beans);
    }
    /** Called before and after each of the tests that share one context. */
    default void passTestBoundary(DefaultListableBeanFactory beans, boolean begins) {}
}
