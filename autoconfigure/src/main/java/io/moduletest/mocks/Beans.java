package io.moduletest.mocks;

import io.moduletest.settings.Names;
import io.moduletest.settings.Node;
import io.moduletest.settings.Node.Mapping;
import io.moduletest.settings.Node.Scalar;
import io.moduletest.settings.Node.Sequence;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.objenesis.ObjenesisStd;
import org.springframework.util.ReflectionUtils;

/** Makes an object from a mapping: a record, a JavaBean, an entity, or a class with a constructor or a builder. */
final class Beans {

    private static final ObjenesisStd WITHOUT_CONSTRUCTOR = new ObjenesisStd();

    private final Mapping mapping;
    private final GenericType type;
    private final Shape shape;
    private final Map<String, Node.Entry> values = new LinkedHashMap<>();

    private Beans(Mapping mapping, GenericType type) {
        this.mapping = mapping;
        this.type = type;
        this.shape = Shape.of(type.raw());
        for (Node.Entry entry : shape.entriesOf(mapping)) {
            Node.Entry earlier = values.put(shape.property(entry.key()), entry);
            if (earlier != null) {
                throw new Misfit(
                        entry.location(),
                        Names.quote(entry.key()) + " and " + Names.quote(earlier.key()) + " are the same property of "
                                + type + ". Remove one.");
            }
        }
    }

    static Object convert(Mapping mapping, GenericType type) {
        Object only = mapping.entries().isEmpty() ? Kotlin.instanceOf(type.raw()) : null;
        if (only != null) {
            return only;
        }
        return AbstractTypes.isSealed(type) ? AbstractTypes.permitted(mapping, type) : new Beans(mapping, type).make();
    }

    /** Makes a type such as {@code record Sku(String value)} or {@code UUID} from the one value that it wraps. */
    static Object wrap(Node node, GenericType type, Values values) {
        List<Executable> candidates = new ArrayList<>();
        for (Shape.Creator creator : Shape.of(type.raw()).creators()) {
            if (canWrap(creator.executable(), node, type)) {
                candidates.add(creator.executable());
            }
        }
        candidates.sort(Comparator.comparing(executable -> !(executable instanceof Method)));
        Misfit first = null;
        for (Values strictness : EnumSet.of(Values.EXACT, values).stream()
                .sorted(Comparator.reverseOrder())
                .toList()) {
            for (Executable candidate : candidates) {
                try {
                    Object inner =
                            strictness.convert(node, type.member(candidate.getGenericParameterTypes()[0]));
                    return Calls.create(candidate, new @Nullable Object[] {inner}, node, type);
                } catch (Misfit misfit) {
                    first = first == null || first.getCause() == null ? misfit : first;
                }
            }
        }
        if (first == null && node instanceof Scalar name && AbstractTypes.isSealed(type)) {
            return AbstractTypes.permitted(name, type);
        }
        throw first != null
                ? first
                : Misfit.of(node, type, Scalars.isSimple(type.raw()) ? "" : " Write its properties: { name: value }.");
    }

    private static boolean canWrap(Executable executable, Node node, GenericType type) {
        // The text given to a stream's constructor would be the name of a file to open.
        if (executable.getParameterCount() != 1 || AutoCloseable.class.isAssignableFrom(type.raw())) {
            return false;
        }
        Class<?> parameter =
                type.member(executable.getGenericParameterTypes()[0]).raw();
        if (parameter.isAssignableFrom(type.raw()) && parameter != Object.class) {
            return false;
        }
        if (node instanceof Sequence) {
            return !Scalars.isSimple(type.raw())
                    && (parameter.isArray() || Collection.class.isAssignableFrom(parameter));
        }
        return node instanceof Scalar
                && (Scalars.isSimple(type.raw())
                        ? parameter.isPrimitive() || parameter.isAssignableFrom(String.class)
                        : Scalars.isSimple(parameter) || parameter == Object.class);
    }

    private Object make() {
        Shape.Creator creator = bestCreator();
        boolean javaBean = creator != null
                && creator.executable().getParameterCount() == 0
                && !Modifier.isPrivate(creator.executable().getModifiers())
                && forced(creator) == 0;
        Builder builder = javaBean ? null : Builder.of(type);
        if (builder != null && values.keySet().stream().allMatch(builder::takes)) {
            return builder.build(values, mapping);
        }
        values.forEach((property, entry) -> {
            if (!shape.takes(property)) {
                throw Shape.unknown(entry, type, builder != null ? builder.names() : shape.names());
            }
        });
        if (creator != null) {
            return populate(create(creator));
        }
        if (Modifier.isAbstract(type.raw().getModifiers())) {
            return AbstractTypes.projection(mapping, values, type);
        }
        if (type.raw().isRecord() || !values.keySet().stream().allMatch(this::isWritable)) {
            throw Misfit.of(mapping, type, " None of its constructors takes these properties together.");
        }
        return populate(WITHOUT_CONSTRUCTOR.newInstance(type.raw()));
    }

    /** As a mapper would: no arguments if that will do, else the one that best matches the given properties. */
    private Shape.@Nullable Creator bestCreator() {
        return shape.creators().stream()
                .filter(creator -> creator.parameters() != null && left(creator).allMatch(this::isWritable))
                .filter(creator -> creator.executable() instanceof Constructor<?>
                        || creator.executable().getParameterCount() > 0)
                .min(Comparator.comparingLong(this::forced)
                        .thenComparing(creator -> creator.executable().getParameterCount() > 0)
                        .thenComparingLong(creator -> parameters(creator).stream()
                                .filter(name -> !values.containsKey(name))
                                .count())
                        .thenComparingLong(creator -> left(creator).count()))
                .orElse(null);
    }

    private static List<String> parameters(Shape.Creator creator) {
        return Objects.requireNonNullElse(creator.parameters(), List.of());
    }

    private Stream<String> left(Shape.Creator creator) {
        return values.keySet().stream().filter(property -> !parameters(creator).contains(property));
    }

    /** How many final fields would have to be overwritten afterwards. */
    private long forced(Shape.Creator creator) {
        return left(creator)
                .filter(property -> shape.setters(property).isEmpty())
                .map(shape::field)
                .filter(field -> field != null && Modifier.isFinal(field.getModifiers()))
                .count();
    }

    private boolean isWritable(String property) {
        return !shape.setters(property).isEmpty()
                || (shape.field(property) != null && !type.raw().isRecord());
    }

    private Object create(Shape.Creator creator) {
        Parameter[] parameters = creator.executable().getParameters();
        Constructor<?> withDefaults = Kotlin.withDefaults(creator.executable());
        Executable executable = withDefaults != null ? withDefaults : creator.executable();
        @Nullable Object[] arguments = new Object[executable.getParameterCount()];
        BitSet omitted = new BitSet();
        for (int i = 0; i < parameters.length; i++) {
            Node.Entry entry = values.remove(parameters(creator).get(i));
            omitted.set(i, entry == null);
            arguments[i] = entry == null
                    ? EmptyValues.omitted(parameters[i].getType())
                    : Values.LENIENT.convert(entry.value(), type.member(parameters[i].getParameterizedType()));
        }
        if (withDefaults != null) {
            arguments[parameters.length] = omitted.stream().map(i -> 1 << i).sum();
        }
        try {
            return Calls.create(executable, arguments, mapping, type);
        } catch (Misfit misfit) {
            if (omitted.isEmpty()) {
                throw misfit;
            }
            // A constructor that copies its collections takes no null for them.
            omitted.stream().forEach(i -> arguments[i] = EmptyValues.orNothing(parameters[i].getType()));
            return Calls.create(executable, arguments, mapping, type);
        }
    }

    private Object populate(Object bean) {
        values.forEach((property, entry) -> {
            Field field = shape.field(property);
            if (field != null && shape.setters(property).isEmpty()) {
                ReflectionUtils.setField(
                        field, bean, Values.LENIENT.convert(entry.value(), type.member(field.getGenericType())));
            } else {
                Calls.set(bean, shape.setters(property), entry.value(), type);
            }
        });
        return bean;
    }
}
