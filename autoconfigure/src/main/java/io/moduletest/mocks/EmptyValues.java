package io.moduletest.mocks;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.invocation.InvocationOnMock;

/** What a mock returns when nothing says otherwise. */
final class EmptyValues {

    private EmptyValues() {}

    /** Mockito's own value, except where its versions differ or it has none. */
    static @Nullable Object of(InvocationOnMock call, GenericType owner) throws Throwable {
        Method method = call.getMethod();
        Class<?> type = method.getReturnType();
        if (type.isPrimitive()) {
            return Mockito.RETURNS_DEFAULTS.answer(call);
        }
        GenericType result = Results.declared(method, owner);
        Object value = of(result);
        if (value == null && Kotlin.isSuspending(method) && !Results.isVoid(result)) {
            // The caller unboxes what its source declares as a primitive.
            return omitted(MethodType.methodType(result.raw()).unwrap().returnType());
        }
        return value != null ? value : Mockito.RETURNS_DEFAULTS.answer(call);
    }

    static @Nullable Object of(GenericType type) {
        return switch (Wrapper.of(type.raw())) {
            case OPTIONAL -> Optional.empty();
            case FUTURE -> CompletableFuture.completedFuture(of(type.argument(0)));
            case MONO -> Publishers.mono(null);
            case FLUX -> Publishers.flux(List.of());
            case PAGE -> Pages.empty();
            case NONE, RESPONSE -> container(type.raw());
        };
    }

    private static @Nullable Object container(Class<?> type) {
        return switch (type.getName()) {
            case "java.lang.Iterable", "java.util.Collection", "java.util.List", "java.util.SequencedCollection" ->
                new ArrayList<>();
            case "java.util.Set", "java.util.SequencedSet" -> new LinkedHashSet<>();
            case "java.util.Map", "java.util.SequencedMap" -> new LinkedHashMap<>();
            case "kotlinx.coroutines.flow.Flow" -> Kotlin.emptyFlow(type);
            case "kotlin.Unit" -> Kotlin.instanceOf(type);
            default -> null;
        };
    }

    /** An empty value where the type has one, else zero or null. */
    static @Nullable Object orNothing(Class<?> type) {
        Object empty = of(GenericType.of(type));
        return empty != null ? empty : omitted(type);
    }

    /** For a parameter that the declared value leaves out. */
    static @Nullable Object omitted(Class<?> type) {
        if (type.isPrimitive()) {
            return Array.get(Array.newInstance(type, 1), 0);
        }
        return type == Optional.class ? Optional.empty() : null;
    }
}
