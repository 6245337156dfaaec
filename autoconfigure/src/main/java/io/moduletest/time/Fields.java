package io.moduletest.time;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.core.SpringVersion;
import org.springframework.util.ReflectionUtils;

/** Reaches the private fields of Spring's executors, which keep their identity while their threads are replaced. */
final class Fields {

    private Fields() {}

    static @Nullable Object get(Object target, String name) {
        return ReflectionUtils.getField(find(target, name), target);
    }

    static void set(Object target, String name, @Nullable Object value) {
        ReflectionUtils.setField(find(target, name), target, value);
    }

    private static Field find(Object target, String name) {
        Class<?> type = target.getClass();
        // A subclass may have a field of the same name.
        while (type.getSuperclass() != null && !isSprings(type)) {
            type = type.getSuperclass();
        }
        Field field = ReflectionUtils.findField(type, name);
        if (field == null) {
            throw new IllegalStateException("module-test does not know Spring " + SpringVersion.getVersion() + ": "
                    + type.getName() + " has no field '" + name + "'. Upgrade module-test, or set"
                    + " module-test.time.mode: real.");
        }
        ReflectionUtils.makeAccessible(field);
        return field;
    }

    private static boolean isSprings(Class<?> type) {
        String name = type.getName();
        return name.startsWith("org.springframework.") && !name.contains("$$");
    }
}
