package io.moduletest.redirect;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One reason to rewrite classes. It stays in force for the life of the JVM. Class names are binary names. */
abstract class ClassEditor {

    /** The classes that have passed this editor, or that do not need to. */
    final Set<String> upToDate = ConcurrentHashMap.newKeySet();

    /** The JVM ignores what a transformer throws, so it is kept here. */
    final Map<String, RewriteFailure> failures = new ConcurrentHashMap<>();

    /** Asked for every class that loads, so it must be quick and load none itself. */
    abstract boolean covers(String className, @Nullable ClassLoader loader);

    /** Whether a covered class that is loaded already is worth a retransformation. */
    abstract boolean needsEditing(Class<?> type);

    /** Null if there is nothing to change. */
    abstract byte @Nullable [] edit(String className, byte[] bytes);

    /** Edits the class, or has it watched if that fails. */
    final byte @Nullable [] editOrWatch(String className, byte[] bytes) {
        RewriteFailure known = failures.get(className);
        try {
            return known == null ? edit(className, bytes) : known.watch(bytes);
        } catch (RuntimeException | LinkageError ex) {
            return failed(className, ex).watch(bytes);
        }
    }

    final RewriteFailure failed(String className, Throwable cause) {
        return failures.computeIfAbsent(className, name -> new RewriteFailure(name, cause));
    }

    final @Nullable RewriteFailure failureOfThisTest() {
        // Each is asked, so that none is left over for the next test of a shared slice.
        return failures.values().stream()
                .filter(RewriteFailure::takeUse)
                .reduce((first, next) -> first)
                .orElse(null);
    }
}
