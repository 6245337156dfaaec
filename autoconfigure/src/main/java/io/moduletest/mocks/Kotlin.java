package io.moduletest.mocks;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** The forms into which Kotlin compiles suspending functions, default arguments and objects. It needs no Kotlin. */
final class Kotlin {

    private Kotlin() {}

    static boolean isSuspending(Method method) {
        int count = method.getParameterCount();
        return count > 0 && method.getParameterTypes()[count - 1].getName().equals("kotlin.coroutines.Continuation");
    }

    /** A suspending function declares its result in its last parameter. */
    static Type resultOf(Method method) {
        return isSuspending(method)
                        && method.getGenericParameterTypes()[method.getParameterCount() - 1]
                                instanceof ParameterizedType continuation
                ? continuation.getActualTypeArguments()[0]
                : method.getGenericReturnType();
    }

    static @Nullable Object emptyFlow(Class<?> flow) {
        Class<?> builders = ClassUtils.resolveClassName(flow.getName() + "Kt", flow.getClassLoader());
        return ReflectionUtils.invokeMethod(ClassUtils.getMethod(builders, "emptyFlow"), null);
    }

    /** The one instance of an {@code object} without properties, or null for any other class. */
    static @Nullable Object instanceOf(Class<?> type) {
        Field field = Shape.of(type).names().isEmpty() ? ReflectionUtils.findField(type, "INSTANCE", type) : null;
        return field != null && Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()
                ? ReflectionUtils.getField(field, null)
                : null;
    }

    /** The constructor's twin that also takes a mask of the parameters that get their defaults, and a null marker. */
    static @Nullable Constructor<?> withDefaults(Executable constructor) {
        Class<?>[] own = constructor.getParameterTypes();
        if (constructor instanceof Constructor) {
            for (Constructor<?> twin : constructor.getDeclaringClass().getDeclaredConstructors()) {
                Class<?>[] parameters = twin.getParameterTypes();
                if (parameters.length == own.length + 2
                        && parameters[own.length] == int.class
                        && parameters[own.length + 1].getSimpleName().equals("DefaultConstructorMarker")
                        && Arrays.equals(own, Arrays.copyOf(parameters, own.length))
                        && twin.trySetAccessible()) {
                    return twin;
                }
            }
        }
        return null;
    }
}
