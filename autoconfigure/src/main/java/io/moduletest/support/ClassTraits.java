package io.moduletest.support;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * A class's <em>traits</em> are the names of its supertypes, and of the annotations on them and on their methods. They
 * tell what a class uses without loading the library in question.
 */
@API(status = API.Status.INTERNAL)
public final class ClassTraits {

    private static final ClassValue<Set<String>> TRAITS = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            Set<String> traits = new HashSet<>();
            addTraits(type, traits);
            return Set.copyOf(traits);
        }
    };

    private ClassTraits() {}

    public static Set<String> of(Class<?> type) {
        return TRAITS.get(type);
    }

    public static boolean has(Class<?> type, String trait) {
        return of(type).contains(trait);
    }

    /** The annotations of one kind on a class and on its methods, inherited and composed ones included. */
    public static Stream<MergedAnnotation<Annotation>> annotations(Class<?> type, String annotation) {
        if (!has(type, annotation)) {
            return Stream.empty();
        }
        Method[] methods = ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS);
        return Stream.<AnnotatedElement>concat(Stream.of(type), Arrays.stream(methods))
                .flatMap(element ->
                        MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream(
                                annotation));
    }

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
}
