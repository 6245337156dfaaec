package io.moduletest.redirect;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;

/**
 * Rewrites the application's classes to call {@link Hook}s, as they load or afterwards. What it covers only grows, and
 * stays rewritten for the life of the JVM, so a hook must behave like the original call outside a module test.
 */
@API(status = API.Status.INTERNAL)
public final class Redirector {

    private final HookTable forApplication;

    private final HookTable forTests;

    private final Coverage coverage;

    private final LoadedClasses loaded;

    /** Classes that were rewritten as the application's, in case one turns out to be part of a test. */
    private final Set<String> rewrittenInFull = ConcurrentHashMap.newKeySet();

    /** The JVM ignores what a transformer throws. */
    private final Queue<Map.Entry<String, Throwable>> errors = new ConcurrentLinkedQueue<>();

    /** Guarded by this. */
    private boolean installed;

    /**
     * @param applicationHooks the hook classes for the application's classes
     * @param testHooks the hook classes for test classes and library classes
     * @param libraryClasses the names of single classes of libraries to rewrite
     */
    public Redirector(List<Class<?>> applicationHooks, List<Class<?>> testHooks, Set<String> libraryClasses) {
        this.forApplication = new HookTable(applicationHooks);
        this.forTests = new HookTable(testHooks);
        this.coverage = new Coverage(libraryClasses);
        this.loaded = new LoadedClasses(coverage, this::needsRewriting, (name, ex) -> errors.add(Map.entry(name, ex)));
    }

    /**
     * Returns once these classes are rewritten, or will be as they load.
     *
     * @throws IllegalStateException if there is no agent, or a class cannot be rewritten
     */
    public synchronized void cover(Set<String> applicationPackages, Set<Class<?>> tests) {
        Instrumentation instrumentation = Agent.instrumentation();
        boolean behind = !installed;
        if (!installed) {
            // What the transformer needs for every class must be loaded first, or it would pass through it.
            Packages.isThisLibrary(Redirector.class.getName());
            Supertypes.isSubtype("java/util/concurrent/Future", "");
            instrumentation.addTransformer(new Transformer(), true);
            installed = true;
        }
        behind |= coverage.addPackages(applicationPackages);
        for (Class<?> test : tests) {
            if (coverage.addTest(test.getName())) {
                List<String> misjudged =
                        rewrittenInFull.stream().filter(coverage::isTest).toList();
                misjudged.forEach(loaded::markStale);
                behind |= !misjudged.isEmpty() || !coverage.claims(test.getName());
            }
        }
        if (behind) {
            loaded.catchUp();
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

    public Coverage coverage() {
        return coverage;
    }

    /** Reading the class file costs a fraction of a retransformation. */
    private boolean needsRewriting(Class<?> type) {
        byte[] bytes = ParameterNames.classFile(type);
        if (bytes == null || rewrittenInFull.contains(type.getName())) {
            return true;
        }
        ClassReader reader = new ClassReader(bytes);
        return hooksFor(type.getName(), reader).concerns(reader);
    }

    private byte @Nullable [] rewrite(String name, byte[] bytes) {
        ClassReader reader = new ClassReader(bytes);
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

    private HookTable hooksFor(String name, ClassReader reader) {
        return coverage.isLibrary(name) || coverage.isTest(name) || Coverage.usesJUnit(reader)
                ? forTests
                : forApplication;
    }

    private static IllegalStateException cannotRewrite(String className, Throwable cause) {
        return new IllegalStateException(
                "Cannot redirect the time calls of " + className + ": " + cause
                        + "\nSet module-test.redirect: false to test without redirected calls.",
                cause);
    }

    private final class Transformer implements ClassFileTransformer {

        @Override
        public byte @Nullable [] transform(
                @Nullable ClassLoader loader,
                @Nullable String internalName,
                @Nullable Class<?> retransformed,
                @Nullable ProtectionDomain domain,
                byte[] bytes) {
            if (internalName == null || !LoadedClasses.seesHooks(loader)) {
                return null;
            }
            String name = internalName.replace('/', '.');
            try {
                if (!coverage.contains(name)) {
                    return null;
                }
                loaded.markUpToDate(name);
                byte[] rewritten = rewrite(name, bytes);
                if (retransformed == null) {
                    return rewritten;
                }
                loaded.onRetransformation(retransformed);
                return ParameterNames.restore(retransformed, rewritten != null ? rewritten : bytes);
            } catch (RuntimeException | LinkageError ex) {
                errors.add(Map.entry(name, ex));
                return null;
            }
        }
    }
}
