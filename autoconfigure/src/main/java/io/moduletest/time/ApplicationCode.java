package io.moduletest.time;

import io.moduletest.redirect.Packages;
import java.util.HashSet;
import java.util.Set;

/** Tells by name, as a stack frame gives it, whether a class is the application's or the test's. */
final class ApplicationCode {

    final Set<String> packages;

    private final Set<String> testFiles = new HashSet<>();

    ApplicationCode(Set<String> packages, Set<Class<?>> testClasses) {
        this.packages = packages;
        for (Class<?> type : testClasses) {
            if (!Packages.isJdk(type.getName())) {
                testFiles.add(Packages.outermost(type.getName()));
            }
        }
    }

    boolean contains(String className) {
        for (String name : packages) {
            if (Packages.claims(name, className)) {
                return true;
            }
        }
        return testFiles.contains(Packages.outermost(className)) && !Packages.isGenerated(className);
    }
}
