package io.moduletest.setup;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.TestContextAnnotationUtils;

/**
 * The classes that make up a test.
 *
 * @param instances the classes of the test's instances, from the outermost to the test class
 * @param all those and their superclasses, the outermost and the most general first
 */
@API(status = API.Status.INTERNAL)
public record TestClasses(List<Class<?>> instances, Set<Class<?>> all) {

    public static TestClasses of(List<Class<?>> enclosing, Class<?> testClass) {
        Deque<Class<?>> instances = new ArrayDeque<>(List.of(testClass));
        for (int i = enclosing.size() - 1;
                i >= 0 && TestContextAnnotationUtils.searchEnclosingClass(instances.getFirst());
                i--) {
            instances.addFirst(enclosing.get(i));
        }
        Set<Class<?>> all = new LinkedHashSet<>();
        instances.forEach(type -> addWithSupertypes(type, all));
        return new TestClasses(List.copyOf(instances), Collections.unmodifiableSet(all));
    }

    private static void addWithSupertypes(@Nullable Class<?> type, Set<Class<?>> all) {
        if (type != null && type != Object.class) {
            addWithSupertypes(type.getSuperclass(), all);
            for (Class<?> implemented : type.getInterfaces()) {
                if (!implemented.getName().startsWith("java.")) {
                    addWithSupertypes(implemented, all);
                }
            }
            all.add(type);
        }
    }

    /** Runs the static initializers, which may set system properties or start servers that the context needs. */
    public void initialize() {
        for (Class<?> type : all) {
            try {
                Class.forName(type.getName(), true, type.getClassLoader());
            } catch (ClassNotFoundException ex) {
                throw new IllegalStateException("Cannot initialize " + type.getName(), ex);
            }
        }
    }

    public Class<?> testClass() {
        return instances.get(instances.size() - 1);
    }

    /** The annotations of a type on a class and its supertypes, the most general first. */
    static <A extends Annotation> List<MergedAnnotation<A>> annotations(AnnotatedElement element, Class<A> type) {
        List<MergedAnnotation<A>> found = new ArrayList<>();
        MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream(type)
                .forEach(annotation -> found.add(0, annotation));
        return found;
    }
}
