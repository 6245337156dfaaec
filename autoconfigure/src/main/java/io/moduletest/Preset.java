package io.moduletest;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;

/**
 * Puts presets from {@code module-test.presets} in front of the other declared answers, stubs and properties. The
 * method's presets come first, then those of the class, its superclasses and its enclosing classes. Within one
 * annotation the first name comes first.
 *
 * <p>A preset on a method is refused under {@code @TestInstance(PER_CLASS)}, where the context outlives the method.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@API(status = API.Status.STABLE)
public @interface Preset {

    /** The names of the presets. */
    String[] value();
}
