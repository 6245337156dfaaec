package io.moduletest.values;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.springframework.core.ResolvableType;

/**
 * A type with its variables replaced, such as {@code Store<Order>}. Unlike a {@link ResolvableType} it can take the
 * variables of a method from a call's arguments, and equal types are equal.
 *
 * @param arguments empty for a raw type; for an array, its component
 */
@API(status = API.Status.INTERNAL)
public record GenericType(Class<?> raw, List<GenericType> arguments) {

    public static final GenericType OBJECT = of(Object.class);

    /** Ends the descent into a type that mentions itself, as {@code E extends Enum<E>} does. */
    private static final int DEEPEST = 6;

    public static GenericType of(Class<?> raw) {
        return new GenericType(raw, raw.isArray() ? List.of(of(raw.getComponentType())) : List.of());
    }

    /** A type whose arguments are all open, such as {@code Store<?>}, is the raw type. */
    public static GenericType of(ResolvableType type) {
        return of(type, 0);
    }

    private static GenericType of(ResolvableType type, int depth) {
        if (type.isArray()) {
            return of(type.getComponentType(), depth).array();
        }
        if (depth > DEEPEST || (depth > 0 && type.toString().equals("?"))) {
            return OBJECT;
        }
        List<GenericType> arguments = new ArrayList<>();
        for (ResolvableType argument : type.getGenerics()) {
            arguments.add(of(argument, depth + 1));
        }
        return new GenericType(
                type.toClass(), arguments.stream().allMatch(OBJECT::equals) ? List.of() : List.copyOf(arguments));
    }

    public ResolvableType resolvable() {
        return arguments.isEmpty() || arguments.size() != raw.getTypeParameters().length
                ? ResolvableType.forClass(raw)
                : ResolvableType.forClassWithGenerics(
                        raw, arguments.stream().map(GenericType::resolvable).toArray(ResolvableType[]::new));
    }

    GenericType array() {
        return new GenericType(raw.arrayType(), List.of(this));
    }

    public GenericType argument(int index) {
        return index < arguments.size() ? arguments.get(index) : OBJECT;
    }

    /** This type seen as one of its supertypes. */
    GenericType as(Class<?> supertype) {
        if (raw.equals(supertype)) {
            return this;
        }
        List<Type> parents = new ArrayList<>(Arrays.asList(raw.getGenericInterfaces()));
        parents.add(raw.getGenericSuperclass());
        for (Type parent : parents) {
            if (parent != null && supertype.isAssignableFrom(erasure(parent))) {
                return member(parent, variable -> OBJECT).as(supertype);
            }
        }
        return of(supertype);
    }

    /** The type of one of this type's fields, parameters or results. An unknown variable becomes its bound. */
    public GenericType member(Type type) {
        return member(type, variable -> of(erasure(variable)));
    }

    public GenericType member(Type type, Function<TypeVariable<?>, GenericType> unknown) {
        if (type instanceof ParameterizedType parameterized) {
            List<GenericType> resolved = new ArrayList<>();
            for (Type argument : parameterized.getActualTypeArguments()) {
                resolved.add(member(argument, unknown));
            }
            return new GenericType(erasure(type), resolved);
        }
        if (type instanceof GenericArrayType array) {
            return member(array.getGenericComponentType(), unknown).array();
        }
        if (type instanceof WildcardType wildcard) {
            Type[] lower = wildcard.getLowerBounds();
            return member(lower.length > 0 ? lower[0] : wildcard.getUpperBounds()[0], unknown);
        }
        return type instanceof TypeVariable<?> variable ? variable(variable, unknown) : of((Class<?>) type);
    }

    private GenericType variable(TypeVariable<?> variable, Function<TypeVariable<?>, GenericType> unknown) {
        if (variable.getGenericDeclaration() instanceof Class<?> owner && owner.isAssignableFrom(raw)) {
            GenericType known =
                    as(owner).argument(Arrays.asList(owner.getTypeParameters()).indexOf(variable));
            if (!known.equals(OBJECT)) {
                return known;
            }
        }
        GenericType given = unknown.apply(variable);
        if (variable.getBounds()[0] instanceof TypeVariable<?> bound) {
            GenericType atLeast = variable(bound, unknown);
            return given.raw.isAssignableFrom(atLeast.raw) ? atLeast : given;
        }
        return given;
    }

    public static Class<?> erasure(Type type) {
        if (type instanceof ParameterizedType parameterized) {
            return (Class<?>) parameterized.getRawType();
        }
        if (type instanceof GenericArrayType array) {
            return erasure(array.getGenericComponentType()).arrayType();
        }
        return type instanceof TypeVariable<?> variable ? erasure(variable.getBounds()[0]) : (Class<?>) type;
    }

    /** Whether the other is this type or a subtype. Arguments that this type leaves open match any. */
    public boolean covers(GenericType other) {
        return raw.isAssignableFrom(other.raw) && (arguments.isEmpty() || hasArgumentsOf(other.as(raw)));
    }

    private boolean hasArgumentsOf(GenericType other) {
        for (int i = 0; i < arguments.size(); i++) {
            GenericType mine = arguments.get(i);
            GenericType theirs = other.argument(i);
            if (!mine.equals(OBJECT) && !(mine.raw.equals(theirs.raw) && mine.hasArgumentsOf(theirs))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String toString() {
        if (raw.isArray()) {
            return argument(0) + "[]";
        }
        return raw.getSimpleName()
                + (arguments.isEmpty()
                        ? ""
                        : arguments.stream().map(GenericType::toString).collect(Collectors.joining(", ", "<", ">")));
    }
}
