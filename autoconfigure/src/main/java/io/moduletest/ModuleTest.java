package io.moduletest;

import io.moduletest.slice.ModuleTestBootstrapper;
import io.moduletest.slice.ModuleTestExtension;
import io.moduletest.time.Flusher;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.core.annotation.AliasFor;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * Runs a test against a slice of the application: the named modules are real, every other bean that they need is a
 * Mockito mock, a {@link Flusher} drives background work and time, and WireMock serves the HTTP responses that
 * {@code application-test.yml} declares.
 *
 * <pre>
 * &#64;ModuleTest(CheckoutModule.class)
 * class CheckoutTests {
 *     &#64;Autowired Checkout checkout;     // in the module: real
 *     &#64;Autowired Inventory inventory;   // outside it: a mock
 * }
 * </pre>
 *
 * <p>The context lives as long as the test instance, so each test gets new beans, mocks, HTTP stubs and time. Under
 * {@code @TestInstance(PER_CLASS)} the class shares one context, and mocks and stubs go back to their declared
 * answers after each test. The profile {@code test} lies over the application's own.
 *
 * <p>A test may inject whatever its modules define or ask for. Anything else fails, so that a forgotten module cannot
 * turn the subject of a test into a mock.
 *
 * <p>The annotation on a subclass or a {@code @Nested} class adds to that of the superclass or the enclosing class.
 * For {@link #missing()}, {@link #lazy()} and {@link #unconditional()} the nearest value that is not the default counts.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@BootstrapWith(ModuleTestBootstrapper.class)
@ExtendWith({ModuleTestExtension.class, SpringExtension.class})
@API(status = API.Status.STABLE)
public @interface ModuleTest {

    /** An alias of {@link #modules()}. */
    @AliasFor("modules")
    Class<?>[] value() default {};

    /**
     * Configuration classes or components to load, with what they import and scan. The application class loads only
     * when it is named, and then without its scans and auto-configuration. With no modules and no
     * {@link #packages()}, the module is the test's package.
     */
    @AliasFor("value")
    Class<?>[] modules() default {};

    /** Packages whose components are loaded, with their sub-packages. */
    String[] packages() default {};

    /**
     * Types that are mocked even if a module defines them, or if nothing requires them. A configuration class listed
     * here is not loaded, even when it is imported, and the beans of its {@code @Bean} methods are mocked.
     */
    Class<?>[] mock() default {};

    /** What happens to a required dependency that the modules do not define. */
    Missing missing() default Missing.MOCK;

    /** Properties as {@code key=value}, in force before conditions are evaluated. */
    String[] properties() default {};

    /**
     * Whether the modules' beans are created at first use. Injection is a use: to stub a mock before a bean exists,
     * inject the bean as an {@code ObjectProvider} or with {@code @Lazy}.
     */
    boolean lazy() default false;

    /**
     * Whether the named classes load whatever their own {@code @Profile} and {@code @Conditional} annotations say, as one
     * with {@code @Profile("!test")} has to. The conditions of their {@code @Bean} methods, and of what they import or scan,
     * still count.
     */
    boolean unconditional() default false;
}
