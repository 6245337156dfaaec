package io.moduletest.redirect;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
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
    }

    /**
     * Returns once these classes are rewritten, or will be as they load.
     *
     * @throws IllegalStateException if there is no agent, or a class cannot be rewritten
     */
    public synchronized void cover(Set<String> applicationPackages, Set<Class<?>> tests) {
        Instrumentation instrumentation = Agent.instrumentation();
        List<Predicate<String>> affected = new ArrayList<>();
        if (coverage.addTests(tests, affected)) {
            rewrittenInFull.stream().filter(coverage::isTest).forEach(name -> affected.add(name::equals));
        }
        coverage.addPackages(applicationPackages, affected);
        if (!installed) {
            // What the transformer needs for every class must be loaded first, or it would pass through it.
            coverage.contains(Redirector.class.getName());
            Packages.isThisLibrary(Redirector.class.getName());
            instrumentation.addTransformer(new Transformer(), true);
            affected.add(coverage::isLibrary);
            installed = true;
        }
        if (!affected.isEmpty()) {
            retransform(instrumentation, affected);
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

    private void retransform(Instrumentation instrumentation, List<Predicate<String>> affected) {
        List<Class<?>> stale = new ArrayList<>();
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
            if (seesHooks(type.getClassLoader()) && !type.isArray() && !type.isHidden()) {
                for (Predicate<String> test : affected) {
                    if (test.test(type.getName()) && instrumentation.isModifiableClass(type) && isStale(type)) {
                        stale.add(type);
                        break;
                    }
                }
            }
        }
        try {
            if (!stale.isEmpty()) {
                instrumentation.retransformClasses(stale.toArray(new Class<?>[0]));
            }
        } catch (UnmodifiableClassException | LinkageError | InternalError | UnsupportedOperationException ex) {
            stale.forEach(type -> retransformAlone(instrumentation, type));
        }
    }

    private void retransformAlone(Instrumentation instrumentation, Class<?> type) {
        try {
            instrumentation.retransformClasses(type);
        } catch (UnmodifiableClassException | LinkageError | InternalError | UnsupportedOperationException ex) {
            // A class that does not link or failed to initialize is refused, but it cannot run either.
            if (isUsable(type)) {
                errors.add(Map.entry(type.getName(), ex));
            }
        }
    }

    private static boolean isUsable(Class<?> type) {
        try {
            Class.forName(type.getName(), true, type.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError ex) {
            return false;
        }
    }

    /** Reading the class file costs a fraction of a retransformation. */
    private boolean isStale(Class<?> type) {
        String name = type.getName();
        try (InputStream in = type.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
            if (in == null || rewrittenInFull.contains(name)) {
                return true;
            }
            ClassReader reader = new ClassReader(in);
            return hooksFor(name, reader).concerns(reader);
        } catch (IOException ex) {
            return true;
        }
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
        return coverage.isLibrary(name) || coverage.isTest(name) || Coverage.usesJUnit(reader) ? forTests : forApplication;
    }

    private static boolean seesHooks(@Nullable ClassLoader loader) {
        ClassLoader ancestor = loader;
        while (ancestor != null && ancestor != Redirector.class.getClassLoader()) {
            ancestor = ancestor.getParent();
        }
        return ancestor != null;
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
                @Nullable Class<?> loaded,
                @Nullable ProtectionDomain domain,
                byte[] bytes) {
            if (internalName == null || !seesHooks(loader)) {
                return null;
            }
            String name = internalName.replace('/', '.');
            try {
                return coverage.contains(name) ? rewrite(name, bytes) : null;
            } catch (RuntimeException | LinkageError ex) {
                errors.add(Map.entry(name, ex));
                return null;
            }
        }
    }
}
