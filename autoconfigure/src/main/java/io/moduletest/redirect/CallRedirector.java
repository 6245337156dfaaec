package io.moduletest.redirect;

import io.moduletest.scope.PackageClaims;
import io.moduletest.support.ClassFiles;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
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

    private final Queue<Map.Entry<String, Throwable>> errors = new ConcurrentLinkedQueue<>();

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
     * @throws IllegalStateException if there is no agent, or a class cannot be rewritten
     */
    public synchronized void cover(Set<String> applicationPackages, Set<Class<?>> tests) {

        boolean behind = !installed;
        if (!installed) {
            // These would otherwise load from within the transformer.
            PackageClaims.isThisLibrary(CallRedirector.class.getName());
            TypeHierarchy.isSubtype("java/util/concurrent/Future", "");
            onlooker.accept(new byte[0]);
            ClassTransformer.add(editor);
            installed = true;
        }
        behind |= coverage.addPackages(applicationPackages);
        for (Class<?> test : tests) {
            if (coverage.addTest(test.getName())) {
                List<String> misjudged =
                        rewrittenInFull.stream().filter(coverage::isTest).toList();
                misjudged.forEach(editor.upToDate::remove);
                behind |= !misjudged.isEmpty() || !coverage.claims(test.getName());
            }
        }
        if (behind) {
            ClassTransformer.catchUp(editor);
        }
        verify();
    }

    /** Throws if a class could not be rewritten as it loaded, since its calls would be real without a word. */
    public void verify() {
        Map.Entry<String, Throwable> error = errors.poll();
        if (error != null) {
            throw cannotRewrite(error.getKey(), error.getValue());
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

    private static IllegalStateException cannotRewrite(String className, Throwable cause) {
        return new IllegalStateException(
                "Cannot redirect the time calls of " + className + ": " + cause
                        + "\nSet module-test.redirect: false to test without redirected calls.",
                cause);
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

        @Override
        void failed(String className, Throwable cause) {
            errors.add(Map.entry(className, cause));
        }
    }
}
