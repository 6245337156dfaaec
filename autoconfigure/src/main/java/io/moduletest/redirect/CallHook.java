package io.moduletest.redirect;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;

/** Marks a public static method that a {@link CallRedirector} has rewritten code call. */
@API(status = API.Status.INTERNAL)
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface CallHook {

    At value();

    /** The owner of a static method, or the types of the fields that are read. Else the first parameter tells. */
    Class<?>[] of() default {};

    /** The method that is replaced, if the hook has another name. */
    String method() default "";

    /** Where the hook is called. Its result is cast to the type that the code expects. */
    @API(status = API.Status.INTERNAL)
    enum At {
        /** In place of a static method with the same parameters. */
        STATIC_CALL,
        /** In place of an instance method. The first parameter is the receiver. */
        CALL,
        /** With a value read from a static field, or from a field of a singleton. The code goes on with the result. */
        STATIC_READ
    }
}
