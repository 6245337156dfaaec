package io.moduletest.scope;

import java.util.HashSet;
import java.util.Set;
import org.apiguardian.api.API;

/** Tells by name, which is all that a stack frame gives, whether a class is the application's. */
@API(status = API.Status.INTERNAL)
public final class ApplicationCode {

    private final Set<String> packages;

    private final Set<String> testFiles = new HashSet<>();

    /** The classes in and below the packages, and those that share a source file with one of the test classes. */
    public ApplicationCode(Set<String> packages, Set<Class<?>> testClasses) {
        this.packages = Set.copyOf(packages);
        for (Class<?> type : testClasses) {
            if (!PackageClaims.isJdk(type.getName())) {
                testFiles.add(PackageClaims.outermost(type.getName()));
            }
        }
    }

    public Set<String> packages() {
        return packages;
    }

    public boolean contains(String className) {
        return PackageClaims.anyClaims(packages, className)
                || (testFiles.contains(PackageClaims.outermost(className)) && !PackageClaims.isGenerated(className));
    }
}
