package io.moduletest.mocks;

import io.moduletest.settings.Names;
import io.moduletest.settings.Node;
import io.moduletest.settings.Node.Given;
import io.moduletest.settings.Node.Mapping;
import io.moduletest.settings.Node.Scalar;
import io.moduletest.settings.Node.Sequence;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.http.ResponseEntity;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;

/** Converts a declared value to a Java type. Each conversion makes new objects. */
enum Values {

    /** Takes whatever has one clear meaning for the type: {@code 7} for a string, one item for a list. */
    LENIENT,

    /** Takes only what is written in the type's own form, so that {@code call: "*"} picks the methods it means. */
    EXACT;

    boolean isExact() {
        return this == EXACT;
    }

    @Nullable
    Object convert(Node node, GenericType type) {
        Class<?> raw = type.raw();
        if (node instanceof Given given) {
            Object value = given.value();
            if (ClassUtils.isAssignableValue(raw, value)) {
                return value;
            }
            if (value instanceof Optional<?> optional) {
                return convert(Given.of(optional.orElse(null), node.location()), type);
            }
            if (value.getClass().isArray()) {
                List<Node> items = Arrays.stream(ObjectUtils.toObjectArray(value))
                        .map(item -> Given.of(item, node.location()))
                        .toList();
                return convert(new Sequence(items, node.location()), type);
            }
        }
        GenericType inner = type.argument(0);
        return switch (Wrapper.of(raw)) {
            case OPTIONAL -> Optional.ofNullable(convert(node, inner));
            case FUTURE -> CompletableFuture.completedFuture(convert(node, inner));
            case MONO -> Publishers.mono(convert(node, inner));
            case FLUX -> flux(node, inner);
            case PAGE -> node.isNull() ? null : Pages.of(node, inner, this);
            case RESPONSE -> Responses.ok(convert(node, inner));
            case NONE -> unwrapped(node, type);
        };
    }

    List<@Nullable Object> items(Node node, GenericType element) {
        if (isExact() && !(node instanceof Sequence)) {
            throw Misfit.of(node, new GenericType(List.class, List.of(element)), "");
        }
        List<@Nullable Object> items = new ArrayList<>();
        for (Node item : node.asList()) {
            items.add(convert(item, element));
        }
        return items;
    }

    private Object flux(Node node, GenericType element) {
        if (node.isNull()) {
            return Publishers.flux(List.of());
        }
        List<@Nullable Object> items = items(node, element);
        if (items.stream().anyMatch(Objects::isNull)) {
            throw new Misfit(node.location(), "A Flux cannot emit null.");
        }
        return Publishers.flux(items);
    }

    private @Nullable Object unwrapped(Node node, GenericType type) {
        Class<?> raw = type.raw();
        if (raw == OptionalInt.class || raw == OptionalLong.class || raw == OptionalDouble.class) {
            return optionalNumber(node, raw);
        }
        if (node.isNull()) {
            if (raw.isPrimitive() && raw != void.class) {
                throw Misfit.of(node, type, " A primitive cannot be null.");
            }
            return null;
        }
        if (raw == void.class || raw == Void.class) {
            throw Misfit.of(node, type, " There is no value to return: leave 'returns' out.");
        }
        if (raw == Object.class || raw == Serializable.class) {
            return natural(node);
        }
        if (raw.isArray() && !(node instanceof Scalar && (raw == byte[].class || raw == char[].class))) {
            List<@Nullable Object> items = items(node, type.argument(0));
            Object array = Array.newInstance(raw.getComponentType(), items.size());
            for (int i = 0; i < items.size(); i++) {
                Array.set(array, i, items.get(i));
            }
            return array;
        }
        if (raw == Stream.class || raw == Iterator.class) {
            List<@Nullable Object> items = items(node, type.argument(0));
            return raw == Stream.class ? items.stream() : items.iterator();
        }
        if (raw == Iterable.class || Collection.class.isAssignableFrom(raw)) {
            return collection(node, type);
        }
        if (Map.class.isAssignableFrom(raw)) {
            return map(node, type);
        }
        return single(node, type);
    }

    private Object single(Node node, GenericType type) {
        if (ApplicationJackson.isNeededFor(type.raw())) {
            return ApplicationJackson.read(node, type);
        }
        if (node instanceof Given given) {
            if (!(given.value() instanceof Enum)
                    && !Scalars.isSimple(given.value().getClass())) {
                boolean lambda = given.value().getClass().isHidden();
                throw Misfit.of(node, type, lambda ? " Only an IntFunction is called for its value." : "");
            }
            String text = given.value() instanceof Enum<?> constant
                    ? constant.name()
                    : given.value().toString();
            return Scalars.convert(Scalar.plain(text, node.location()), type, this);
        }
        if (node instanceof Scalar scalar) {
            return Scalars.convert(scalar, type, this);
        }
        if (node instanceof Mapping mapping && !Scalars.isSimple(type.raw())) {
            return Beans.convert(mapping, type);
        }
        return Beans.wrap(node, type, this);
    }

    private Object optionalNumber(Node node, Class<?> raw) {
        if (raw == OptionalInt.class) {
            return convert(node, GenericType.of(Integer.class)) instanceof Integer value
                    ? OptionalInt.of(value)
                    : OptionalInt.empty();
        }
        if (raw == OptionalLong.class) {
            return convert(node, GenericType.of(Long.class)) instanceof Long value
                    ? OptionalLong.of(value)
                    : OptionalLong.empty();
        }
        return convert(node, GenericType.of(Double.class)) instanceof Double value
                ? OptionalDouble.of(value)
                : OptionalDouble.empty();
    }

    private Object natural(Node node) {
        if (node instanceof Scalar scalar) {
            return Scalars.natural(scalar);
        }
        return node instanceof Mapping ? map(node, GenericType.of(Map.class)) : items(node, GenericType.OBJECT);
    }

    @SuppressWarnings("JdkObsolete") // No other JDK class is a Queue that takes null.
    private Object collection(Node node, GenericType type) {
        GenericType element = type.as(Iterable.class).argument(0);
        List<@Nullable Object> items = items(node, element);
        if (type.raw().isInstance(items)) {
            return items;
        }
        if (type.raw().isAssignableFrom(LinkedList.class)) {
            return new LinkedList<>(items);
        }
        try {
            Collection<Object> collection = CollectionFactory.createCollection(type.raw(), element.raw(), items.size());
            collection.addAll(items);
            return collection;
        } catch (RuntimeException ex) {
            throw Misfit.of(node, type, " " + ex);
        }
    }

    private Object map(Node node, GenericType type) {
        if (!(node instanceof Mapping mapping)) {
            throw Misfit.of(node, type, " Write { key: value }.");
        }
        // Properties ignores whatever is not text.
        GenericType text = GenericType.of(String.class);
        GenericType entries =
                type.raw() == Properties.class ? new GenericType(Map.class, List.of(text, text)) : type.as(Map.class);
        Map<@Nullable Object, @Nullable Object> converted = new LinkedHashMap<>();
        for (Node.Entry entry : mapping.entries()) {
            Object key =
                    LENIENT.convert(new Scalar(entry.key(), Node.Kind.TEXT, entry.location()), entries.argument(0));
            if (converted.containsKey(key)) {
                throw new Misfit(
                        entry.location(), "The key " + Names.quote(entry.key()) + " is " + key + " again. Remove one.");
            }
            converted.put(key, convert(entry.value(), entries.argument(1)));
        }
        if (type.raw().isInstance(converted)) {
            return converted;
        }
        try {
            Map<Object, Object> map = type.raw().isAssignableFrom(ConcurrentHashMap.class)
                    ? new ConcurrentHashMap<>()
                    : CollectionFactory.createMap(
                            type.raw(), entries.argument(0).raw(), converted.size());
            map.putAll(converted);
            return map;
        } catch (RuntimeException ex) {
            throw Misfit.of(node, type, " " + ex);
        }
    }

    /** Apart, as Spring Web may be absent. */
    private static final class Responses {
        static Object ok(@Nullable Object body) {
            return body == null ? ResponseEntity.ok().build() : ResponseEntity.ok(body);
        }
    }
}
