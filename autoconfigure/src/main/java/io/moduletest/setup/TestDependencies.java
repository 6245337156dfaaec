package io.moduletest.setup;

import io.moduletest.BeforeStart;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.InjectionPoints;
import io.moduletest.beans.SetupException;
import io.moduletest.support.Integrations;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.ParameterResolutionDelegate;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.TestConstructor;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.bean.override.convention.TestBean;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.util.ClassUtils;

/** What a test asks Spring for. */
@API(status = API.Status.INTERNAL)
public final class TestDependencies {

    private final List<DependencyPoint> ofInstances = new ArrayList<>();

    private final List<DependencyPoint> ofLifecycle = new ArrayList<>();

    private final Map<Method, List<DependencyPoint>> ofTests = new HashMap<>();

    private final List<Method> beforeStart = new ArrayList<>();

    private final List<DependencyPoint> overriding = new ArrayList<>();

    private final List<SpiedBean> spies = new ArrayList<>();

    /** {@code autowiresAll} is the default for a constructor that says nothing itself. */
    TestDependencies(TestClasses test, boolean autowiresAll) {
        for (Class<?> instance : test.instances()) {
            ofInstances.addAll(InjectionPoints.ofMembers(instance));
            for (Constructor<?> constructor : instance.getDeclaredConstructors()) {
                ofInstances.addAll(parameters(constructor, instance, isAutowirable(constructor, autowiresAll)));
            }
        }
        for (Class<?> type : test.all()) {
            Class<?> instance = test.instances().stream()
                    .filter(type::isAssignableFrom)
                    .reduce((outer, inner) -> inner)
                    .orElse(type);
            Integrations.of(SetupRules.class).forEach(library -> library.checkTestClass(type));
            spies.addAll(SpiedBean.in(type, instance));
            Method[] methods = type.getDeclaredMethods();
            Arrays.sort(methods, Comparator.comparing(Method::getName));
            for (Method method : methods) {
                addMethod(method, instance);
            }
            for (Field field : type.getDeclaredFields()) {

                if (field.isAnnotationPresent(MockitoBean.class) || field.isAnnotationPresent(TestBean.class)) {
                    DependencyDescriptor descriptor = new DependencyDescriptor(field, true);
                    descriptor.setContainingClass(instance);
                    overriding.add(DependencyPoint.of(descriptor, DependencyPoint.Need.REQUIRED));
                }
            }
        }
    }

    private static boolean isAutowirable(Constructor<?> constructor, boolean byDefault) {
        Class<?> type = constructor.getDeclaringClass();
        if (constructor.getParameterCount() == 0) {
            return false;
        }
        TestConstructor mode = TestContextAnnotationUtils.findMergedAnnotation(type, TestConstructor.class);
        return constructor.isAnnotationPresent(Autowired.class)
                || (mode == null ? byDefault : mode.autowireMode() == TestConstructor.AutowireMode.ALL);
    }

    private void addMethod(Method method, Class<?> instance) {
        if (method.getDeclaredAnnotations().length == 0
                || (method.getParameterCount() == 0
                        && method.isAnnotationPresent(Test.class)
                        && method.getDeclaredAnnotations().length == 1)) {
            return;
        }
        MergedAnnotations annotations = MergedAnnotations.from(method);
        if (annotations.isPresent(BeforeStart.class)) {
            if (!Modifier.isStatic(method.getModifiers())) {
                throw new SetupException(
                        "The @BeforeStart method %s.%s runs before the test instance is ready. Make it static."
                                .formatted(method.getDeclaringClass().getSimpleName(), method.getName()));
            }
            beforeStart.add(method);
            ofLifecycle.addAll(parameters(method, instance, true));
        } else if (annotations.isPresent("org.junit.platform.commons.annotation.Testable")) {
            ofTests.put(method, parameters(method, instance, false));
        } else {
            ofLifecycle.addAll(parameters(method, instance, false));
        }
    }

    private static List<DependencyPoint> parameters(Executable executable, Class<?> instance, boolean all) {
        List<DependencyPoint> found = new ArrayList<>();
        Parameter[] parameters = executable.getParameters();
        int first =
                executable instanceof Constructor && ClassUtils.isInnerClass(executable.getDeclaringClass()) ? 1 : 0;
        for (int i = first; i < parameters.length; i++) {
            if (all || ParameterResolutionDelegate.isAutowirable(parameters[i], i)) {
                InjectionPoints.add(descriptor(executable, i, instance), found);
            }
        }
        return found;
    }

    public static DependencyDescriptor descriptor(Executable executable, int index, Class<?> instance) {
        DependencyDescriptor descriptor =
                new DependencyDescriptor(MethodParameter.forExecutable(executable, index), true);
        descriptor.setContainingClass(instance);
        return descriptor;
    }

    /** The fields and constructor parameters. */
    public List<DependencyPoint> ofInstances() {
        return ofInstances;
    }

    /** All that is injected while one test method runs, or for null, while any does. */
    public List<DependencyPoint> during(@Nullable Method test) {
        List<DependencyPoint> all = new ArrayList<>(ofInstances);
        all.addAll(ofLifecycle);
        ofTests.forEach((method, parameters) -> {
            if (test == null || test.equals(method)) {
                all.addAll(parameters);
            }
        });
        return all;
    }

    public boolean hasOwn(@Nullable Method test) {
        return test != null && !ofTests.getOrDefault(test, List.of()).isEmpty();
    }

    public List<Method> beforeStart() {
        return beforeStart;
    }

    /** Whether a {@code @MockitoBean} or {@code @TestBean} field will supply a type. */
    public boolean overrides(Class<?> type) {
        return overriding.stream()
                .anyMatch(field -> type.isAssignableFrom(field.type().raw()));
    }

    public List<SpiedBean> spies() {
        return spies;
    }

    public List<DependencyPoint> overridingFields() {
        return overriding;
    }

    /** Whether the test gets hold of a bean by this very type, or supplies one. */
    public boolean takes(Class<?> type) {
        return overrides(type)
                || during(null).stream().anyMatch(point -> point.type().raw() == type);
    }
}
