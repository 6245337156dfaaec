package io.moduletest.scope;

import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;
import org.springframework.util.ClassUtils;

/** Decides which classes an application's package stands for. It goes by name, as that is all a stack frame gives. */
@API(status = API.Status.INTERNAL)
public final class PackageClaims {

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

    /** The folder or jar of a top-level class. */
    private static final Map<String, String> ROOTS = new ConcurrentHashMap<>();

    private PackageClaims() {}

    /**
     * Whether the class is in the package or below it. Below a package that libraries use too, only classes from a
     * folder count, since the application's are there and the libraries' are in jars.
     */
    public static boolean claims(String packageName, String className) {
        if (!covers(packageName, className) || isGenerated(className) || isJdk(className) || isThisLibrary(className)) {
            return false;
        }
        return !SHARED_WITH_LIBRARIES.contains(packageName)
                || className.indexOf('.', packageName.length() + 1) < 0
                || root(className).startsWith("file:");
    }

    public static boolean anyClaims(Iterable<String> packageNames, String className) {
        for (String name : packageNames) {
            if (claims(name, className)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the class or package of that name lies below the package. */
    static boolean covers(String packageName, String name) {
        return packageName.isEmpty() || (name.startsWith(packageName) && name.startsWith(".", packageName.length()));
    }

    /** Whether the second package claims nothing that the first does not. */
    static boolean includes(String packageName, String other) {
        return packageName.equals(other)
                || (covers(packageName, other) && !SHARED_WITH_LIBRARIES.contains(packageName));
    }

    public static boolean isGenerated(String className) {
        return className.contains("$$") || className.contains("$MockitoMock$");
    }

    public static boolean isJdk(String className) {
        return className.startsWith("java.") || className.startsWith("jdk.") || className.startsWith("sun.");
    }

    /** The name alone does not tell, since an application may share the prefix, as this library's own tests do. */
    public static boolean isThisLibrary(String className) {
        return className.startsWith("io.moduletest.") && root(className).equals(root(PackageClaims.class.getName()));
    }

    public static boolean isUnder(String className, List<String> prefixes) {
        for (String prefix : prefixes) {
            if (className.startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }

    /** A lambda or a method reference runs in a hidden class that is named after the class in which it was written. */
    public static String writtenIn(String className) {
        int lambda = className.indexOf("$$Lambda");
        return lambda < 0 ? className : className.substring(0, lambda);
    }

    public static String outermost(String className) {
        int nested = className.indexOf('$');
        return nested < 0 ? className : className.substring(0, nested);
    }

    /** Avoids computeIfAbsent: it runs while classes load, and may be entered again from within. */
    private static String root(String className) {
        String name = outermost(className);
        String root = ROOTS.get(name);
        if (root == null) {
            String path = name.replace('.', '/') + ClassUtils.CLASS_FILE_SUFFIX;
            URL url = PackageClaims.class.getResource("/" + path);
            root = url == null ? "" : url.toString().replace(path, "");
            ROOTS.put(name, root);
        }
        return root;
    }
}
