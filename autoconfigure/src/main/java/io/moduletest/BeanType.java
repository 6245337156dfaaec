package io.moduletest;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;

/** A generic type that equals the same type wherever it was declared, which a {@link ResolvableType} does not. */
record BeanType(Class<?> raw, List<BeanType> arguments) {

    private static final BeanType UNKNOWN = new BeanType(Object.class, List.of());

    // Ends the descent into a bound that names itself, such as Enum<E extends Enum<E>>.
    private static final int MAX_DEPTH = 6;

    static BeanType of(Class<?> raw) {
        return new BeanType(raw, List.of());
    }

    static BeanType of(ResolvableType type) {
        return of(type, 0);
    }

    private static BeanType of(ResolvableType type, int depth) {
        if (depth > MAX_DEPTH || (depth > 0 && type.toString().equals("?"))) {
            return UNKNOWN;
        }
        List<BeanType> arguments = new ArrayList<>();
        for (ResolvableType argument : type.getGenerics()) {
            arguments.add(of(argument, depth + 1));
        }
        return new BeanType(
                type.toClass(), arguments.stream().allMatch(UNKNOWN::equals) ? List.of() : List.copyOf(arguments));
    }

    ResolvableType resolvable() {
        return arguments.isEmpty() || arguments.size() != raw.getTypeParameters().length
                ? ResolvableType.forClass(raw)
                : ResolvableType.forClassWithGenerics(
                        raw, arguments.stream().map(BeanType::resolvable).toArray(ResolvableType[]::new));
    }

    /** The name that Spring would give a component of this class. */
    String defaultBeanName() {
        Component component = AnnotatedElementUtils.findMergedAnnotation(raw, Component.class);
        return component != null && !component.value().isEmpty()
                ? component.value()
                : StringUtils.uncapitalizeAsProperty(raw.getSimpleName());
    }

    @Override
    public String toString() {
        if (equals(UNKNOWN)) {
            return "Object";
        }
        return arguments.isEmpty()
                ? raw.getSimpleName()
                : arguments.stream()
                        .map(BeanType::toString)
                        .collect(Collectors.joining(", ", raw.getSimpleName() + "<", ">"));
    }
}
