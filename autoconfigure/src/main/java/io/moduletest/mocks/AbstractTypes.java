package io.moduletest.mocks;

import io.moduletest.settings.Names;
import io.moduletest.settings.Node;
import io.moduletest.settings.Node.Mapping;
import io.moduletest.settings.Node.Scalar;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes values of types that have no constructor: sealed hierarchies, and interfaces of getters. */
final class AbstractTypes {

    private AbstractTypes() {}

    static boolean isSealed(GenericType type) {
        return type.raw().isSealed() && Modifier.isAbstract(type.raw().getModifiers());
    }

    /** The subtype is named, as in {@code Declined} or {@code {Approved: {code: 7}}}, or told by its properties. */
    static Object permitted(Node node, GenericType type) {
        Map<String, GenericType> subtypes = new TreeMap<>();
        addSubtypes(type.raw(), type, subtypes);
        if (node instanceof Scalar name) {
            GenericType named = subtypes.get(name.text());
            if (named == null) {
                throw Misfit.of(node, type, Names.suggestion(name.text(), subtypes.keySet()));
            }
            return Beans.convert(new Mapping(List.of(), node.location()), named);
        }
        List<Node.Entry> entries = ((Mapping) node).entries();
        GenericType named = entries.size() == 1 ? subtypes.get(entries.get(0).key()) : null;
        if (named != null) {
            Node value = entries.get(0).value();
            return Objects.requireNonNull(
                    Values.LENIENT.convert(value.isNull() ? new Mapping(List.of(), node.location()) : value, named));
        }
        List<GenericType> fitting = subtypes.values().stream()
                .filter(subtype -> {
                    Shape shape = Shape.of(subtype.raw());
                    return entries.stream().allMatch(entry -> shape.takes(shape.property(entry.key())));
                })
                .toList();
        if (fitting.size() > 1) {
            fitting = fitting.stream()
                    .filter(subtype -> Shape.of(subtype.raw()).names().size() == entries.size())
                    .toList();
        }
        if (fitting.size() != 1) {
            throw Misfit.of(
                    node,
                    type,
                    " Its keys do not single out one of " + String.join(", ", subtypes.keySet())
                            + ". Name the one that you mean: { Name: { ... } }.");
        }
        return Beans.convert((Mapping) node, fitting.get(0));
    }

    /** Throws a misfit for a key that is a property of none of the subtypes. */
    static void checkKeys(Mapping mapping, GenericType type) {
        Map<String, GenericType> subtypes = new TreeMap<>();
        addSubtypes(type.raw(), type, subtypes);
        List<Shape> shapes = subtypes.values().stream()
                .map(subtype -> Shape.of(subtype.raw()))
                .toList();
        for (Node.Entry entry : mapping.entries()) {
            if (shapes.stream().noneMatch(shape -> shape.takes(shape.property(entry.key())))) {
                throw Shape.unknown(
                        entry,
                        type,
                        shapes.stream().flatMap(shape -> shape.names().stream()).toList());
            }
        }
    }

    private static void addSubtypes(Class<?> sealed, GenericType type, Map<String, GenericType> subtypes) {
        for (Class<?> subtype : sealed.getPermittedSubclasses()) {
            if (isSealed(GenericType.of(subtype))) {
                addSubtypes(subtype, type, subtypes);
            } else {
                subtypes.put(subtype.getSimpleName(), withArgumentsOf(type, subtype));
            }
        }
    }

    /** From {@code Result<Order>} and {@code Ok<T> implements Result<T>}, makes {@code Ok<Order>}. */
    private static GenericType withArgumentsOf(GenericType type, Class<?> subtype) {
        int count = subtype.getTypeParameters().length;
        List<GenericType> arguments = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            List<GenericType> probe = new ArrayList<>(Collections.nCopies(count, GenericType.OBJECT));
            GenericType marker = GenericType.of(AbstractTypes.class);
            probe.set(i, marker);
            int position =
                    new GenericType(subtype, probe).as(type.raw()).arguments().indexOf(marker);
            arguments.add(position < 0 ? GenericType.OBJECT : type.argument(position));
        }
        return new GenericType(subtype, arguments);
    }

    /** An interface of getters, such as a Spring Data projection. */
    @SuppressWarnings("ReferenceEquality") // A projection equals only itself.
    static Object projection(Mapping mapping, Map<String, Node.Entry> values, GenericType type) {
        Class<?> raw = type.raw();
        if (!raw.isInterface()) {
            throw Misfit.of(mapping, type, " It is abstract: stub this call in Java, or annotate it for Jackson.");
        }
        Map<String, @Nullable Object> results = new TreeMap<>();
        values.forEach((property, entry) -> {
            Method getter = Shape.of(raw).getter(property);
            if (getter == null) {
                throw Shape.unknown(entry, type, List.of());
            }
            results.put(
                    getter.getName(),
                    Values.LENIENT.convert(entry.value(), type.member(getter.getGenericReturnType())));
        });
        return Proxy.newProxyInstance(raw.getClassLoader(), new Class<?>[] {raw}, (proxy, method, arguments) -> {
            if (method.getDeclaringClass() == Object.class) {
                return switch (method.getName()) {
                    case "equals" -> proxy == arguments[0];
                    case "hashCode" -> System.identityHashCode(proxy);
                    default -> raw.getSimpleName() + results;
                };
            }
            if (method.getParameterCount() == 0 && results.containsKey(method.getName())) {
                return results.get(method.getName());
            }
            if (method.isDefault()) {
                Class<?> owner = method.getDeclaringClass();
                return owner.getModule().isNamed()
                        ? InvocationHandler.invokeDefault(proxy, method, arguments)
                        : MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
                                .unreflectSpecial(method, owner)
                                .asFixedArity()
                                .bindTo(proxy)
                                .invokeWithArguments(arguments == null ? new Object[0] : arguments);
            }
            return method.getReturnType() == void.class ? null : EmptyValues.omitted(method.getReturnType());
        });
    }
}
