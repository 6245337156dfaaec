package io.moduletest.values;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What an integration knows about the types of its library, or about the forms that its language compiles to. */
@API(status = API.Status.INTERNAL)
public interface ValueRules {

    default @Nullable ValueWrapper wrapperOf(Class<?> type) {
        return null;
    }

    /** The empty instance of a type that is no wrapper. */
    default @Nullable Object emptyValue(Class<?> type) {
        return null;
    }

    /** Whether a result of this type carries no value. */
    default boolean isVoid(Class<?> type) {
        return false;
    }

    /** Whether the implementations of an abstract type add no property, so that keys can be checked against it. */
    default boolean hasAllProperties(Class<?> type) {
        return false;
    }

    /** The one instance of a class that can have no other. */
    default @Nullable Object singleton(Class<?> type) {
        return null;
    }

    /** The result of a method that delivers it through a last parameter, which its source does not show. */
    default @Nullable Type suspendedResult(Method method) {
        return null;
    }

    /** Suspends a call of such a method, and returns what tells its caller so. Null if the call has to sleep instead. */
    default @Nullable Object suspend(Object lastArgument, Duration delay, Supplier<@Nullable Object> outcome) {
        return null;
    }

    /** The constructor's twin that also takes a mask of the parameters that get their defaults, and a null marker. */
    default @Nullable Constructor<?> withDefaults(Executable constructor) {
        return null;
    }
}
