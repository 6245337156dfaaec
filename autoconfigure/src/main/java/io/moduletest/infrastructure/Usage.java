package io.moduletest.infrastructure;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.util.ReflectionUtils;

/** What the modules and the test use, as far as it decides which infrastructure they get. */
@API(status = API.Status.INTERNAL)
public final class Usage {

    private static final ClassValue<Set<String>> TRAITS = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            Set<String> traits = new HashSet<>();
            addTraits(type, traits);
            return Set.copyOf(traits);
        }
    };

    private final Environment environment;

    private final Set<String> traits = new HashSet<>();

    private final Set<String> asked = new HashSet<>();

    private final Set<String> missing = new HashSet<>();

    private final List<Class<?>> annotated = new ArrayList<>();

    private boolean bindsProperties;

    private boolean hasPlaceholders;

    private boolean validatesMethods;

    public Usage(Environment environment) {
        this.environment = environment;
    }

    public void addDependency(Class<?> type, boolean isMissing) {
        asked.add(type.getName());
        if (isMissing) {
            missing.add(type.getName());
        }
    }

    /** Any definition, the framework's included. */
    public void addDefinition(BeanDefinition definition, boolean placeholders) {
        hasPlaceholders |= placeholders;
        if (definition.getBeanClassName() != null) {
            traits.add(definition.getBeanClassName());
        }
    }

    public void addBean(Class<?> type, boolean isProperties) {
        bindsProperties |= isProperties;

        Set<String> own = TRAITS.get(type);
        traits.addAll(own);
        annotated.add(type);
        validatesMethods |= !isProperties && own.contains("org.springframework.validation.annotation.Validated");
    }

    public void addTestClass(Class<?> type) {
        TRAITS.get(type).stream()
                .filter(trait -> trait.endsWith(".Transactional"))
                .forEach(traits::add);
    }

    /** A class's traits are the names of its supertypes, and of the annotations on them and on their methods. */
    private static void addTraits(@Nullable Class<?> type, Set<String> traits) {
        if (type == null || type.getName().startsWith("java.") || !traits.add(type.getName())) {
            return;
        }
        for (Annotation annotation : type.getDeclaredAnnotations()) {
            addTraits(annotation.annotationType(), traits);
        }
        if (!type.isAnnotation()) {
            for (Method method : methodsOf(type)) {
                for (Annotation annotation : method.getDeclaredAnnotations()) {
                    addTraits(annotation.annotationType(), traits);
                }
            }
            addTraits(type.getSuperclass(), traits);
            for (Class<?> implemented : type.getInterfaces()) {
                addTraits(implemented, traits);
            }
        }
    }

    private static Method[] methodsOf(Class<?> type) {
        try {
            return type.getDeclaredMethods();
        } catch (NoClassDefFoundError ex) {
            // A library's class may name an optional dependency; Spring passes over it as well.
            return new Method[0];
        }
    }

    boolean has(String... names) {
        return Arrays.stream(names).anyMatch(traits::contains);
    }

    boolean asksFor(String... types) {
        return Arrays.stream(types).anyMatch(asked::contains);
    }

    boolean lacks(Collection<String> types) {
        return types.stream().anyMatch(missing::contains);
    }

    boolean isSet(String property) {
        return environment.containsProperty(property);
    }

    boolean bindsProperties() {
        return bindsProperties;
    }

    boolean hasPlaceholders() {
        return hasPlaceholders;
    }

    boolean validatesMethods() {
        return validatesMethods;
    }

    /** The bean names that the modules' annotations of a type give in an attribute. */
    Set<String> namesIn(String annotation, String attribute) {
        Set<String> names = new TreeSet<>();
        for (Class<?> type : annotated) {
            if (TRAITS.get(type).contains(annotation)) {
                Stream.<AnnotatedElement>concat(
                                Stream.of(type),
                                Arrays.stream(ReflectionUtils.getUniqueDeclaredMethods(
                                        type, ReflectionUtils.USER_DECLARED_METHODS)))
                        .map(element -> MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                                .get(annotation))
                        .filter(MergedAnnotation::isPresent)
                        .forEach(found -> names.add(found.getString(attribute)));
            }
        }
        names.remove("");
        return names;
    }
}
