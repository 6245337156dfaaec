package io.moduletest.values;

import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.support.NameMatcher;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** The builder of a class, as Lombok, Immutables, AutoValue, Protocol Buffers or a person would write it. */
final class BuilderAdapter {

    private static final Object[] NONE = {};

    private static final ClassValue<Optional<Executable>> STARTER = new ClassValue<>() {
        @Override
        protected Optional<Executable> computeValue(Class<?> type) {
            List<Executable> candidates = new ArrayList<>();
            for (Method method : CallableMethods.sorted(type.getDeclaredMethods())) {
                if (Modifier.isStatic(method.getModifiers()) && finisher(method.getReturnType(), type) != null) {
                    candidates.add(method);
                }
            }
            for (Class<?> nested : type.getDeclaredClasses()) {
                if (!Modifier.isAbstract(nested.getModifiers()) && finisher(nested, type) != null) {
                    candidates.addAll(Arrays.asList(nested.getDeclaredConstructors()));
                }
            }
            // A method such as aPaidOrder() also returns a builder, but one that is partly filled in.
            return candidates.stream()
                    .filter(starter -> starter.getParameterCount() == 0
                            && starter.getName().toLowerCase(Locale.ROOT).endsWith("builder")
                            && starter.trySetAccessible())
                    .min(Comparator.comparingInt(starter -> starter.getName().length()));
        }
    };

    private final GenericType type;
    private final Executable starter;
    private final GenericType builder;
    private final Map<String, List<Method>> steps = new HashMap<>();
    private final Set<String> names = new TreeSet<>();

    private BuilderAdapter(GenericType type, Executable starter) {
        Class<?> raw = starter instanceof Method method ? method.getReturnType() : starter.getDeclaringClass();
        boolean sameVariables =
                raw.getTypeParameters().length == type.arguments().size();
        this.type = type;
        this.starter = starter;
        this.builder = sameVariables ? new GenericType(raw, type.arguments()) : GenericType.of(raw);
        for (Method method : CallableMethods.of(raw).distinct()) {
            if (method.getParameterCount() == 1
                    && !ReflectionUtils.isEqualsMethod(method)
                    && method.trySetAccessible()) {
                String name = method.getName().replaceFirst("^(set|with|addAll|putAll)(?=[A-Z])", "");
                names.add(StringUtils.uncapitalize(name));
                steps.computeIfAbsent(NameMatcher.relaxed(name), key -> new ArrayList<>())
                        .add(method);
            }
        }
    }

    static @Nullable BuilderAdapter of(GenericType type) {
        return STARTER.get(type.raw())
                .map(starter -> new BuilderAdapter(type, starter))
                .orElse(null);
    }

    boolean takes(String property) {
        return steps.containsKey(property);
    }

    Set<String> names() {
        return names;
    }

    Object build(Map<String, YamlNode.Entry> values, Mapping source) {
        Object current = MemberInvoker.create(starter, NONE, source, type);
        for (Map.Entry<String, YamlNode.Entry> value : values.entrySet()) {
            List<Method> overloads = steps.getOrDefault(value.getKey(), List.of());
            Object next = MemberInvoker.set(current, overloads, value.getValue().value(), builder);
            current = next != null && builder.raw().isInstance(next) ? next : current;
        }
        Method finisher = Objects.requireNonNull(finisher(builder.raw(), type.raw()));
        return Objects.requireNonNull(MemberInvoker.call(finisher, current, NONE, source, type));
    }

    private static @Nullable Method finisher(Class<?> builder, Class<?> product) {
        Method build = builder.isPrimitive() ? null : ReflectionUtils.findMethod(builder, "build");
        return build != null && build.getReturnType().isAssignableFrom(product) && build.trySetAccessible()
                ? build
                : null;
    }
}
