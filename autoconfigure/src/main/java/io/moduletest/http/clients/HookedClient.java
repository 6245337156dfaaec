package io.moduletest.http.clients;

import io.moduletest.redirect.MethodPatch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * The patches of one client. A patch of a class that never loads does nothing, so an upgrade that moves the class would
 * take the guard away without a word. Hence each patched class must be there if the client is.
 *
 * @param api the name of a public class that every version of the client has
 * @param patches of classes that have the same simple name, as in two versions of the client, one is enough
 */
@API(status = API.Status.INTERNAL)
public record HookedClient(String api, List<MethodPatch> patches) {

    public HookedClient(String api, MethodPatch... patches) {
        this(api, List.of(patches));
    }

    /** What a test has to be told, if the client is on the class path and a class to patch is not. */
    @Nullable
    String problem(ClassLoader loader) {
        if (!isPresent(api, loader)) {
            return null;
        }
        Map<String, List<String>> versions = patches.stream()
                .map(MethodPatch::className)
                .distinct()
                .collect(Collectors.groupingBy(ClassUtils::getShortName, LinkedHashMap::new, Collectors.toList()));
        return versions.values().stream()
                .filter(names -> names.stream().noneMatch(name -> isPresent(name, loader)))
                .map(names -> api + ": this version of it has no " + String.join(" or ", names)
                        + ". Upgrade module-test, or go back to a version that has")
                .findFirst()
                .orElse(null);
    }

    /** To build the patches of a client that is absent would cost every JVM some milliseconds. */
    public static boolean isAbsent(String api) {
        return !isPresent(api, HookedClient.class.getClassLoader());
    }

    private static boolean isPresent(String className, ClassLoader loader) {
        return loader.getResource(className.replace('.', '/') + ".class") != null;
    }
}
