package io.moduletest.redirect;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One reason to rewrite classes. It stays in force for the life of the JVM. Class names are binary names. */
abstract class ClassEditor {

    /** The classes that have passed this editor, or that do not need to. */
    final Set<String> upToDate = ConcurrentHashMap.newKeySet();

    /** Asked for every class that loads, so it must be quick and load none itself. */
    abstract boolean covers(String className, @Nullable ClassLoader loader);

    /** Whether a covered class that is loaded already is worth a retransformation. */
    abstract boolean needsEditing(Class<?> type);

    /** Null if there is nothing to change. */
    abstract byte @Nullable [] edit(String className, byte[] bytes);

    /** The JVM ignores what a transformer throws, so the editor has to keep it for a test. */
    abstract void failed(String className, Throwable cause);
}
