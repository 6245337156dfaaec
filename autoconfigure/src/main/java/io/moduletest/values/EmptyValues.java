package io.moduletest.values;

import io.moduletest.support.Integrations;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What a mock returns when nothing says otherwise. */
@API(status = API.Status.INTERNAL)
public final class EmptyValues {

    private EmptyValues() {}

    public static @Nullable Object of(GenericType type) {
        ValueWrapper wrapper = ValueWrapper.forType(type.raw());
        return wrapper != null ? wrapper.empty(type.argument(0)) : container(type.raw());
    }

    private static @Nullable Object container(Class<?> type) {
        return switch (type.getName()) {
            case "java.lang.Iterable", "java.util.Collection", "java.util.List", "java.util.SequencedCollection" ->
                new ArrayList<>();
            case "java.util.Set", "java.util.SequencedSet" -> new LinkedHashSet<>();
            case "java.util.Map", "java.util.SequencedMap" -> new LinkedHashMap<>();
            default -> Integrations.first(ValueRules.class, library -> library.emptyValue(type));
        };
    }

    /** An empty value where the type has one, else zero or null. */
    public static @Nullable Object orNothing(Class<?> type) {
        Object empty = of(GenericType.of(type));
        return empty != null ? empty : omitted(type);
    }

    /** For a parameter that the declared value leaves out. */
    public static @Nullable Object omitted(Class<?> type) {
        if (type.isPrimitive()) {
            return Array.get(Array.newInstance(type, 1), 0);
        }
        return type == Optional.class ? Optional.empty() : null;
    }
}
