package io.moduletest.redirect;

import java.util.Set;
import org.apiguardian.api.API;

/** Decides which classes an application's package stands for. */
@API(status = API.Status.INTERNAL)
public final class Packages {

    private static final Set<String> SHARED_WITH_LIBRARIES = Set.of(
            "",
            "ch",
            "com",
            "com.github",
            "com.google",
            "de",
            "dev",
            "io",
            "io.github",
            "jakarta",
            "net",
            "org",
            "org.apache",
            "org.eclipse",
            "org.springframework",
            "org.springframework.boot");

    private Packages() {}

    /** Whether the class is the application's by its name alone, wherever it was loaded from. */
    public static boolean claims(String packageName, String className) {
        return contains(packageName, className)
                && (!SHARED_WITH_LIBRARIES.contains(packageName)
                        || className.indexOf('.', packageName.length() + 1) < 0);
    }

    /** Whether the class is in the package or below it. */
    static boolean contains(String packageName, String className) {
        return packageName.isEmpty()
                || (className.startsWith(packageName) && className.startsWith(".", packageName.length()));
    }
}
