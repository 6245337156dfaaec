package io.moduletest.setup;

import io.moduletest.Missing;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.beans.BeanMethodCode;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.SetupException;
import io.moduletest.support.Integrations;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.springframework.beans.factory.annotation.Lookup;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;

/**
 * What the annotations of a test class, its superclasses and its enclosing classes ask for.
 *
 * @param testConfigurations the configuration classes nested in the test
 * @param presets the highest priority first
 */
@API(status = API.Status.INTERNAL)
public record ModuleSpec(
        Set<Class<?>> modules,
        Set<String> packages,
        Set<Class<?>> testConfigurations,
        Set<Class<?>> mock,
        Missing missing,
        boolean lazy,
        boolean unconditional,
        List<String> properties,
        List<String> presets) {

    static ModuleSpec of(TestClasses test) {
        Set<Class<?>> modules = new LinkedHashSet<>();
        Set<String> packages = new LinkedHashSet<>();
        Set<Class<?>> nested = new LinkedHashSet<>();
        Set<Class<?>> mock = new LinkedHashSet<>();
        Missing missing = Missing.MOCK;
        boolean lazy = false;
        boolean unconditional = false;
        List<String> properties = new ArrayList<>();
        List<String> presets = new ArrayList<>();
        for (Class<?> instance : test.instances()) {
            List<MergedAnnotation<ModuleTest>> annotations = TestClasses.annotations(instance, ModuleTest.class);
            for (MergedAnnotation<ModuleTest> annotation : annotations) {
                Collections.addAll(modules, annotation.getClassArray("modules"));
                Collections.addAll(mock, annotation.getClassArray("mock"));
                Collections.addAll(properties, annotation.getStringArray("properties"));
                for (String name : annotation.getStringArray("packages")) {
                    packages.add(checkedPackage(name, instance));
                }
                Missing chosen = annotation.getEnum("missing", Missing.class);
                missing = chosen == Missing.MOCK ? missing : chosen;
                lazy |= annotation.getBoolean("lazy");
                unconditional |= annotation.getBoolean("unconditional");
            }
            if (!annotations.isEmpty() && modules.isEmpty() && packages.isEmpty()) {
                packages.add(ownPackage(instance));
                nested.addAll(nestedIn(instance, Configuration.class));
            }
            presets.addAll(0, presetsOn(instance));
        }
        test.all().forEach(type -> nested.addAll(nestedIn(type, TestConfiguration.class)));
        modules.stream()
                .filter(module -> !mock.contains(module) && !isDerived(module))
                .forEach(module -> checkModule(module, test.testClass()));
        return new ModuleSpec(modules, packages, nested, mock, missing, lazy, unconditional, properties, presets);
    }

    /** See {@link SetupRules#derives}. */
    public static boolean isDerived(Class<?> module) {
        return module.isInterface() && Integrations.any(SetupRules.class, library -> library.derives(module));
    }

    /** The named interfaces whose beans libraries make. */
    public List<Class<?>> derivedModules() {
        return modules.stream()
                .filter(module -> !mock.contains(module) && isDerived(module))
                .toList();
    }

    /** The highest priority first. */
    public static List<String> presetsOn(AnnotatedElement element) {
        List<String> names = new ArrayList<>();
        for (MergedAnnotation<Preset> preset : TestClasses.annotations(element, Preset.class)) {
            names.addAll(0, List.of(preset.getStringArray("value")));
        }
        return names;
    }

    private static List<Class<?>> nestedIn(Class<?> type, Class<? extends Annotation> annotation) {
        List<Class<?>> found = new ArrayList<>();
        for (Class<?> member : type.getDeclaredClasses()) {
            if (MergedAnnotations.from(member).isPresent(annotation)) {
                if (!Modifier.isStatic(member.getModifiers())) {
                    throw new SetupException("The configuration class %s in %s cannot be loaded. Make it static."
                            .formatted(member.getSimpleName(), type.getSimpleName()));
                }
                found.add(member);
            }
        }
        found.sort(Comparator.comparing(Class::getName));
        return found;
    }

    private static String ownPackage(Class<?> test) {
        if (test.getPackageName().isEmpty()) {
            throw new SetupException("@ModuleTest on %s names no module, and the test is in no package. Name a module."
                    .formatted(test.getSimpleName()));
        }
        return test.getPackageName();
    }

    private static String checkedPackage(String name, Class<?> test) {
        if (name.isBlank() || name.endsWith(".") || !new ClassPathResource(name.replace('.', '/') + "/").exists()) {
            throw new SetupException("""
                    @ModuleTest on %s names the package '%s', which is not on the class path.
                    Write a package's full name, such as '%s'. Its sub-packages are included.""".formatted(test.getSimpleName(), name, test.getPackageName()));
        }
        return name;
    }

    private static void checkModule(Class<?> module, Class<?> test) {
        boolean hasLookups =
                Arrays.stream(module.getDeclaredMethods()).anyMatch(method -> method.isAnnotationPresent(Lookup.class));
        if (Modifier.isAbstract(module.getModifiers())
                && !hasLookups
                && !MergedAnnotations.from(module).isPresent(Configuration.class)) {
            throw new SetupException("""
                    @ModuleTest on %s names %s, which is %s and cannot be loaded.
                    Name a configuration class or a component that implements it. For a mock, list it in 'mock'.""".formatted(
                    test.getSimpleName(), module.getSimpleName(), module.isInterface() ? "an interface" : "abstract"));
        }
        if (ClassUtils.isInnerClass(module)) {
            throw new SetupException("@ModuleTest on %s names %s, which is an inner class. Make it static."
                    .formatted(test.getSimpleName(), module.getSimpleName()));
        }
    }

    /** The named classes that are of a point's type, or that have a {@code @Bean} method for it. */
    public Stream<Class<?>> modulesDefining(DependencyPoint point) {
        ResolvableType type = point.type().resolvable();
        return modules.stream()
                .filter(module -> !mock.contains(module))
                .filter(module -> module == point.type().raw()
                        || (!point.isQualified()
                                && (type.isAssignableFrom(module)
                                        || BeanMethodCode.allIn(module).stream()
                                                .anyMatch(method -> type.isAssignableFrom(
                                                        ResolvableType.forMethodReturnType(method, module))))));
    }

    /** For messages. */
    public String describeModules() {
        return Stream.concat(
                        modules.stream().map(Class::getSimpleName),
                        packages.stream().map(name -> "package " + name))
                .collect(Collectors.joining(", "));
    }
}
