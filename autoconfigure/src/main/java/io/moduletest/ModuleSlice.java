package io.moduletest;

import java.util.Map;
import java.util.Set;
import org.apiguardian.api.API;

/** What a {@link ModuleTest} loaded and mocked. Inject it into the test. */
@API(status = API.Status.STABLE)
public interface ModuleSlice {

    /** The named modules, and the application's configuration classes that they import or scan. */
    Set<Class<?>> modules();

    /**
     * The modules' own beans by name, without configuration classes and infrastructure. Beans that are lazy are
     * created by this call.
     */
    Map<String, Object> realBeans();

    /** The automatic mocks and those that {@link ModuleTest#mock()} lists, by bean name. */
    Map<String, Object> mocks();

    /**
     * Creates, injects and initializes a new instance, which does not become a bean of the slice. Each dependency is
     * the first unused collaborator that fits it, or else the slice's bean or mock.
     *
     * @throws IllegalStateException if a collaborator fits no dependency
     */
    <T> T create(Class<T> type, Object... collaborators);

    /**
     * The report that is attached to a failure, uncut: real beans, mocks and who needs them, unstubbed calls that
     * returned nothing, tasks and listeners that have not run, HTTP exchanges, and what the slice leaves empty or does not
     * act on. It is for people; its layout may change.
     */
    String report();

    /** A Mermaid flowchart of the real beans, the mocks and who needs whom. */
    String diagram();
}
