package io.moduletest.http;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Reaches members of classes that are optional, that moved between versions of Boot, or that offer no getter. */
final class Members {

    private Members() {}

    static @Nullable Object get(Object target, String name) {
        return ReflectionUtils.getField(field(target, name), target);
    }

    static void set(Object target, String name, Object value) {
        ReflectionUtils.setField(field(target, name), target, value);
    }

    /** Calls a method without parameters; on null, gives null. */
    static @Nullable Object call(@Nullable Object target, String name) {
        if (target == null) {
            return null;
        }
        Method method = ReflectionUtils.findMethod(target.getClass(), name);
        if (method == null) {
            throw missing(target, name);
        }
        ReflectionUtils.makeAccessible(method);
        return ReflectionUtils.invokeMethod(method, target);
    }

    private static Field field(Object target, String name) {
        Field field = ReflectionUtils.findField(target.getClass(), name);
        if (field == null) {
            throw missing(target, name);
        }
        ReflectionUtils.makeAccessible(field);
        return field;
    }

    private static IllegalStateException missing(Object target, String name) {
        return new IllegalStateException("module-test does not support this version of "
                + target.getClass().getName() + ", which has no '" + name + "'.");
    }
}
