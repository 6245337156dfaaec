package io.moduletest.redirect;

import io.moduletest.scope.ApplicationCode;
import io.moduletest.scope.PackageClaims;
import io.moduletest.support.ClassFiles;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;

/**
 * Rewrites the application's classes to call {@link CallHook}s, as they load or afterwards. What it covers only grows, and
 * stays rewritten for the life of the JVM, so a hook must behave like the original call outside a module test.
 */
@API(status = API.Status.INTERNAL)
public final class CallRedirector {

    private final HookTable forApplication;

    private final HookTable forTests;

    private final RewriteCoverage coverage;

    private final Consumer<byte[]> onlooker;

    private final Editor editor = new Editor();

    /** Classes that were rewritten as the application's, in case one turns out to be part of a test. */
    private final Set<String> rewrittenInFull = ConcurrentHashMap.newKeySet();

    /** Guarded by this. */
    private boolean installed;

    /**
     * @param applicationHooks the hook classes for the application's classes
     * @param testHooks the hook classes for test classes and library classes
     * @param libraryClasses the names of single classes of libraries to rewrite
     * @param onlooker is shown the file of each class of the application or of a test, whether it changes or not
     */
    public CallRedirector(
            List<Class<?>> applicationHooks,
            List<Class<?>> testHooks,
            Set<String> libraryClasses,
            Consumer<byte[]> onlooker) {
        this.onlooker = onlooker;
        this.forApplication = new HookTable(applicationHooks);
        this.forTests = new HookTable(testHooks);
        this.coverage = new RewriteCoverage(libraryClasses);
    }

    /**
     * Returns once these classes are rewritten, or will be as they load.
     *
     * @throws IllegalStateException if there is no agent
     */
    public synchronized void cover(ApplicationCode application, Set<Class<?>> tests) {

        boolean behind = !installed;
        if (!installed) {
            // These would otherwise load from within the transformer.
            PackageClaims.isThisLibrary(CallRedirector.class.getName());
            TypeHierarchy.isSubtype("java/util/concurrent/Future", "");
            onlooker.accept(new byte[0]);
            ClassTransformer.add(editor);
            installed = true;
        }
        behind |= coverage.claimed.addAll(application);
        for (Class<?> test : tests) {
            if (coverage.addTest(test.getName())) {
                List<String> misjudged =
                        rewrittenInFull.stream().filter(coverage::isTest).toList();
                misjudged.forEach(editor.upToDate::remove);
                behind |= !misjudged.isEmpty();
            }
        }
        if (behind) {
            ClassTransformer.catchUp(editor);
        }
        tests.forEach(test -> noteUsed(test.getName()));
    }

    /** For a class that the calling test is known to use, in case it can be neither rewritten nor watched. */
    public void noteUsed(String className) {
        RewriteFailure failure = editor.failures.get(className);
        if (failure != null) {
            failure.noteUse();
        }
    }

    /** Throws if the calling test has used a class that could not be rewritten, since its calls were real. */
    public void verify() {
        RewriteFailure failure = editor.failureOfThisTest();
        if (failure != null) {
            throw new IllegalStateException(
                    "Cannot redirect the time calls of " + failure.className() + ": " + failure.cause()
                            + "\nSet module-test.redirect: false to test without redirected calls.",
                    failure.cause());
        }
    }

    public RewriteCoverage coverage() {
        return coverage;
    }

    @SuppressWarnings("deprecation") // There is no other way to the bytes.
    private void show(String name, ClassReader reader) {
        if (!coverage.isLibrary(name)) {
            onlooker.accept(reader.b);
        }
    }

    private HookTable hooksFor(String name, ClassReader reader) {
        return coverage.isLibrary(name) || coverage.isTest(name) || RewriteCoverage.usesJUnit(reader)
                ? forTests
                : forApplication;
    }

    private final class Editor extends ClassEditor {

        @Override
        boolean covers(String className, @Nullable ClassLoader loader) {
            return ClassTransformer.seesThisLibrary(loader) && coverage.contains(className);
        }

        /** Reading the class file costs a fraction of a retransformation. */
        @Override
        boolean needsEditing(Class<?> type) {
            ClassReader reader = ClassFiles.read(type);
            if (reader != null) {
                show(type.getName(), reader);
            }
            return reader == null
                    || rewrittenInFull.contains(type.getName())
                    || hooksFor(type.getName(), reader).concerns(reader);
        }

        @Override
        byte @Nullable [] edit(String name, byte[] bytes) {
            ClassReader reader = new ClassReader(bytes);
            show(name, reader);
            if (!forApplication.concerns(reader)) {
                return null;
            }
            HookTable hooks = hooksFor(name, reader);
            byte[] rewritten = CallRewriter.rewrite(reader, hooks);
            if (rewritten != null && hooks == forApplication) {
                rewrittenInFull.add(name);
            } else {
                rewrittenInFull.remove(name);
            }
            return rewritten;
        }
    }
}
