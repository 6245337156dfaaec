package io.moduletest.scope;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import org.apiguardian.api.API;

/**
 * Tells by name, which is all that a stack frame gives, whether a class is the application's. Those are the {@link
 * BuildClasses}, and what has been added of other folders and jars: whole packages, and single source files. It only grows.
 */
@API(status = API.Status.INTERNAL)
public final class ApplicationCode {

    private final Set<String> ofBuild = BuildClasses.NAMES;
    private final Set<String> packages = new CopyOnWriteArraySet<>();

    /** By their top-level classes. */
    private final Set<String> files = ConcurrentHashMap.newKeySet();

    public ApplicationCode(Set<String> packages, Set<Class<?>> testClasses) {
        packages.forEach(this::addPackage);
        testClasses.forEach(type -> addFileOf(type.getName()));
    }

    public void addPackage(String name) {
        if (!hasPackage(name)) {
            packages.add(name);
        }
    }

    public void addFileOf(String className) {
        if (!PackageClaims.isJdk(className) && !contains(className)) {
            files.add(PackageClaims.outermost(className));
        }
    }

    /** Tells whether that has added anything. */
    public boolean addAll(ApplicationCode other) {
        int before = size();
        other.packages.forEach(this::addPackage);
        other.files.forEach(this::addFileOf);
        return size() > before;
    }

    /** Changes whenever something is added. */
    public int size() {
        return packages.size() + files.size();
    }

    public boolean containsAll(ApplicationCode other) {
        return other.packages.stream().allMatch(this::hasPackage)
                && other.files.stream().allMatch(this::contains);
    }

    public boolean contains(String className) {
        return ofBuild.contains(className)
                || PackageClaims.anyClaims(packages, className)
                || (files.contains(PackageClaims.outermost(className)) && !PackageClaims.isGenerated(className));
    }

    private boolean hasPackage(String name) {
        return packages.stream().anyMatch(known -> PackageClaims.includes(known, name));
    }
}
