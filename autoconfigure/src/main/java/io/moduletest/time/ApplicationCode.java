package io.moduletest.time;

import io.moduletest.redirect.Packages;
import java.net.URL;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Tells by name, as a stack frame gives it, whether a class is the application's or the test's. */
final class ApplicationCode {

    private static final Map<String, Boolean> IN_THIS_LIBRARY = new ConcurrentHashMap<>();

    private final Set<String> packages;

    private final Set<String> testClasses = new HashSet<>();

    ApplicationCode(Set<String> packages, Set<Class<?>> testClasses) {
        this.packages = packages;
        for (Class<?> type : testClasses) {
            this.testClasses.add(outermost(type.getName()));
        }
    }

    boolean contains(String className) {
        if (className.contains("$$") || className.contains("$MockitoMock$") || isJdk(className)) {
            return false;
        }
        return (isInPackages(className) || testClasses.contains(outermost(className))) && !isThisLibrary(className);
    }

    private boolean isInPackages(String className) {
        for (String name : packages) {
            if (Packages.claims(name, className)) {
                return true;
            }
        }
        return false;
    }

    static boolean isJdk(String className) {
        return className.startsWith("java.") || className.startsWith("jdk.") || className.startsWith("sun.");
    }

    /** The name alone does not tell, since an application may share the prefix, as this library's own tests do. */
    static boolean isThisLibrary(String className) {
        return className.startsWith("io.moduletest.")
                && IN_THIS_LIBRARY.computeIfAbsent(
                        outermost(className), name -> root(name).equals(root(ApplicationCode.class.getName())));
    }

    private static String root(String className) {
        String path = className.replace('.', '/') + ".class";
        URL url = ApplicationCode.class.getResource("/" + path);
        return url == null ? "" : url.toString().replace(path, "");
    }

    private static String outermost(String className) {
        int nested = className.indexOf('$');
        return nested < 0 ? className : className.substring(0, nested);
    }
}
