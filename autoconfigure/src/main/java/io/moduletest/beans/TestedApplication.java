package io.moduletest.beans;

import io.moduletest.scope.PackageClaims;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * The application that a test belongs to.
 *
 * @param classNames its application classes: none in a library, and several if the tests have one of their own
 * @param roots the package of those, or else the packages of the modules
 * @param packages the roots, and the packages of the modules
 */
@API(status = API.Status.INTERNAL)
public record TestedApplication(List<String> classNames, Set<String> roots, Set<String> packages) {

    /** Whether a class is part of Spring and not of the application, which may itself live under org.springframework. */
    public boolean isFramework(String className) {
        return isSpring(className) && !contains(className);
    }

    public boolean contains(String className) {
        return PackageClaims.anyClaims(packages, PackageClaims.outermost(className));
    }

    public static boolean isSpring(String className) {
        return className.startsWith("org.springframework.");
    }
}
