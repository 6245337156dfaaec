package io.moduletest;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/**
 * The application that a test belongs to.
 *
 * @param classNames its application classes: none in a library, and several if the tests have one of their own
 * @param roots the package of those, or else the packages of the modules
 * @param packages the roots, and the packages of the modules
 */
record Application(List<String> classNames, Set<String> roots, Set<String> packages) {

    static Application of(ModuleSpec spec, Class<?> testClass, ApplicationFinder finder) {
        Set<String> ofModules = new LinkedHashSet<>(spec.packages());
        for (Class<?> module : spec.modules()) {
            if (!isSpring(module.getName()) || module.getPackageName().startsWith(testClass.getPackageName())) {
                ofModules.add(module.getPackageName());
            }
        }
        List<String> classNames = Stream.concat(Stream.of(testClass.getPackageName()), ofModules.stream())
                .map(finder::find)
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
        Set<String> roots = classNames.isEmpty()
                ? Set.copyOf(ofModules.isEmpty() ? Set.of(testClass.getPackageName()) : ofModules)
                : Set.of(ClassUtils.getPackageName(classNames.get(0)));
        ofModules.addAll(roots);
        return new Application(classNames, roots, Set.copyOf(ofModules));
    }

    /** Whether a class is part of Spring and not of the application, which may itself live under org.springframework. */
    boolean isFramework(String className) {
        return isSpring(className) && !contains(className);
    }

    boolean contains(String className) {
        return packages.stream().anyMatch(name -> className.startsWith(name + "."));
    }

    private static boolean isSpring(String className) {
        return className.startsWith("org.springframework.");
    }
}
