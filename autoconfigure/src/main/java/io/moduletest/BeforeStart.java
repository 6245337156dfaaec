package io.moduletest;

import io.moduletest.http.HttpStubs;
import io.moduletest.mocks.Fixtures;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;

/**
 * Marks a static method of a {@link ModuleTest} that runs before any of the modules' beans exists, once for each
 * context. Use it to stub what constructors, {@code @PostConstruct} methods and runners call.
 *
 * <p>Its parameters may be mocks, fakes, {@link HttpStubs} and {@link Fixtures}. The methods of enclosing classes and
 * superclasses run first, and those of one class in the order of their names.
 */
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Documented
@API(status = API.Status.STABLE)
public @interface BeforeStart {}
