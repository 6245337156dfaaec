package io.moduletest.integration.sql;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** Takes the calls of a proxy that passes most of them on. Such a proxy serves where an interface differs between versions. */
interface Forwarding {

    @Nullable
    Object handle(Method method, Object @Nullable [] arguments) throws ReflectiveOperationException;

    /** The proxy equals only itself, and throws what its target threw. */
    static Object proxy(Class<?>[] types, Forwarding calls) {
        return Proxy.newProxyInstance(Forwarding.class.getClassLoader(), types, (proxy, method, arguments) -> {
            try {
                return switch (method.getName()) {
                    case "equals" -> proxy == arguments[0];
                    case "hashCode" -> System.identityHashCode(proxy);
                    default -> calls.handle(method, arguments);
                };
            } catch (InvocationTargetException ex) {
                throw ex.getTargetException();
            }
        });
    }
}
