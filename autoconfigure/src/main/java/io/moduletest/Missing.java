package io.moduletest;

import org.apiguardian.api.API;

/** What happens to a required dependency that the modules of a {@link ModuleTest} do not define. */
@API(status = API.Status.STABLE)
public enum Missing {

    /** It gets a Mockito mock. */
    MOCK,

    /**
     * It is taken from the application's own components and {@code @Bean} methods, and so are its dependencies. Only
     * what those do not supply is mocked.
     */
    REAL,

    /**
     * The test fails, and names all such dependencies at once. Types in {@link ModuleTest#mock()} and types that a
     * fake covers are exempt.
     */
    FAIL
}
