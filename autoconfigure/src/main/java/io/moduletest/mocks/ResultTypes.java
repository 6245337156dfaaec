package io.moduletest.mocks;

import io.moduletest.scope.PackageClaims;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Given;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import io.moduletest.support.Integrations;
import io.moduletest.values.CallableMethods;
import io.moduletest.values.EmptyValues;
import io.moduletest.values.GenericType;
import io.moduletest.values.ValueConverter;
import io.moduletest.values.ValueMismatch;
import io.moduletest.values.ValueRules;
import io.moduletest.values.ValueWrapper;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.invocation.InvocationOnMock;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Works out the type that one call has to return. */
final class ResultTypes {

    private ResultTypes() {}

    /** As far as the method alone tells. */
    static GenericType declared(Method method, GenericType owner) {
        return owner.member(resultOf(method), variable -> GenericType.OBJECT);
    }

    /** Also a future or publisher of nothing. */
    static boolean isVoid(GenericType result) {
        Class<?> value = content(result).raw();
        return ClassUtils.isVoidType(value) || Integrations.any(ValueRules.class, language -> language.isVoid(value));
    }

    /** In {@code <T> T get(String key, Class<T> type)}, that depends on the arguments. */
    static GenericType of(InvocationOnMock call, GenericType owner) {
        Method method = call.getMethod();
        return owner.member(resultOf(method), variable -> {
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

    private static Type resultOf(Method method) {
        return Objects.requireNonNullElseGet(CallableMethods.suspendedResult(method), method::getGenericReturnType);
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
        // The type tokens of JSON mappers are subclassed in the same way.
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

    /** What an unstubbed call returns: Mockito's own value, except where its versions differ or it has none. */
    static @Nullable Object emptyValue(InvocationOnMock call, GenericType owner) throws Throwable {
        Method method = call.getMethod();
        Class<?> type = method.getReturnType();
        if (type.isPrimitive()) {
            return Mockito.RETURNS_DEFAULTS.answer(call);
        }
        GenericType result = declared(method, owner);
        Object value = EmptyValues.of(result);
        if (value == null && CallableMethods.suspendedResult(method) != null && !isVoid(result)) {
            // The caller unboxes what its source declares as a primitive.
            return EmptyValues.omitted(
                    MethodType.methodType(result.raw()).unwrap().returnType());
        }
        return value != null ? value : Mockito.RETURNS_DEFAULTS.answer(call);
    }

    /** The type itself, or what it carries if it is a wrapper. */
    static GenericType content(GenericType result) {
        return ValueWrapper.forType(result.raw()) == null ? result : result.argument(0);
    }

    /** A value as a result of a type, which may wrap it. */
    static @Nullable Object wrapped(@Nullable Object value, GenericType result) {
        SourceLocation at = new SourceLocation("The call", 0);
        if (value instanceof Iterable<?> items
                && !result.raw().isInstance(value)
                && !content(result).raw().isInstance(value)) {
            List<YamlNode> nodes = new ArrayList<>();
            items.forEach(item -> nodes.add(Given.of(item, at)));
            return ValueConverter.LENIENT.convert(new Sequence(nodes, at), result);
        }
        return ValueConverter.LENIENT.convert(Given.of(value, at), result);
    }

    /** Null if the argument is, or if it cannot be had as the result's type. */
    static @Nullable Object firstArgument(InvocationOnMock call, GenericType owner) {
        Object argument = call.getRawArguments()[0];
        GenericType result = of(call, owner);
        if (argument == null || result.raw().isInstance(argument)) {
            return argument;
        }
        // One kind of publisher makes itself from another.
        for (Method from : ValueWrapper.forType(result.raw()) == null
                ? new Method[0]
                : result.raw().getDeclaredMethods()) {
            if (from.getName().equals("from")
                    && from.getParameterCount() == 1
                    && from.getParameterTypes()[0].isInstance(argument)) {
                return ReflectionUtils.invokeMethod(from, null, argument);
            }
        }
        try {
            return wrapped(argument, result);
        } catch (ValueMismatch misfit) {
            return null;
        }
    }

    static boolean canBeSelf(GenericType result, GenericType owner) {
        return result.raw().isAssignableFrom(owner.raw()) && result.raw() != Object.class;
    }

    /** Whether a type can be mocked, and is neither one of the JDK's values nor has an empty one. */
    static boolean needsMock(Class<?> type) {
        return MockFactory.whyNotMockable(type) == null
                && !PackageClaims.isJdk(type.getName())
                && EmptyValues.of(GenericType.of(type)) == null
                && ValueWrapper.forType(type) == null;
    }
}
