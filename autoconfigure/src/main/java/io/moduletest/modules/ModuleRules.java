package io.moduletest.modules;

import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.infrastructure.ModuleUsage;
import io.moduletest.setup.ModuleSpec;
import io.moduletest.setup.SliceSetup;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.support.GenericApplicationContext;

/** What an integration knows about the bean definitions of its library. */
@API(status = API.Status.INTERNAL)
public interface ModuleRules {

    /** Defines the library's share of {@link ModuleSpec#derivedModules()}, before the modules are parsed. */
    default void defineNamed(GenericApplicationContext context, SliceSetup setup) {}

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
    default List<Class<?>> typesLookedUpFor(ModuleBean bean, DefaultListableBeanFactory beans) {
        return List.of();
    }

    /** The names of the application's beans that the library will look up on a bean's behalf. */
    default Set<String> namesLookedUpFor(ModuleBean bean) {
        return Set.of();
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
}
