package io.moduletest.mocks;

import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.InvocationOnMock;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.util.ClassUtils;

/** Works out the type that one call has to return. */
final class Results {

    private Results() {}

    /** As far as the method alone tells. */
    static GenericType declared(Method method, GenericType owner) {
        return owner.member(Kotlin.resultOf(method), variable -> GenericType.OBJECT);
    }

    /** Also a future or publisher of nothing. */
    static boolean isVoid(GenericType result) {
        Class<?> value = (Wrapper.of(result.raw()) == Wrapper.NONE ? result : result.argument(0)).raw();
        return ClassUtils.isVoidType(value) || value.getName().equals("kotlin.Unit");
    }

    /** In {@code <T> T get(String key, Class<T> type)}, that depends on the arguments. */
    static GenericType of(InvocationOnMock call, GenericType owner) {
        Method method = call.getMethod();
        return owner.member(Kotlin.resultOf(method), variable -> {
            Type[] parameters = method.getGenericParameterTypes();
            Object[] arguments = call.getRawArguments();
            for (int i = 0; i < parameters.length; i++) {
                if (parameters[i] instanceof ParameterizedType token && mentions(token, variable)) {
                    GenericType named = namedBy(arguments[i]);
                    if (named != null) {
                        return named;
                    }
                }
            }
            for (int i = 0; i < parameters.length; i++) {
                if (parameters[i].equals(variable) && arguments[i] != null) {
                    return typeOf(arguments[i]);
                }
            }
            return GenericType.of(GenericType.erasure(variable));
        });
    }

    private static boolean mentions(ParameterizedType token, TypeVariable<?> variable) {
        Type[] arguments = token.getActualTypeArguments();
        return arguments.length == 1
                && variable.equals(
                        arguments[0] instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : arguments[0]);
    }

    private static @Nullable GenericType namedBy(@Nullable Object token) {
        if (token instanceof Class<?> type) {
            return GenericType.of(type);
        }
        if (token instanceof ParameterizedTypeReference<?> reference) {
            return GenericType.OBJECT.member(reference.getType());
        }
        // Jackson's TypeReference and Gson's TypeToken are subclassed in the same way.
        return token != null
                        && token.getClass().getGenericSuperclass() instanceof ParameterizedType parent
                        && GenericType.erasure(parent).getSimpleName().matches("Type(Reference|Token)")
                ? GenericType.OBJECT.member(parent.getActualTypeArguments()[0])
                : null;
    }

    private static GenericType typeOf(Object sample) {
        for (Class<?> general : List.of(List.class, Set.class, Map.class)) {
            if (general.isInstance(sample)) {
                return GenericType.of(general);
            }
        }
        return GenericType.of(sample instanceof Enum<?> constant ? constant.getDeclaringClass() : sample.getClass());
    }
}
