package io.moduletest.redirect;

import io.moduletest.support.DaemonThreads;
import io.moduletest.support.RealTimeWait;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Patches that are installed once for the JVM, when they are first needed. The first change to a class that is loaded
 * makes the JVM compile all its code anew, which would cost a single test class a fifth of its time.
 */
@API(status = API.Status.INTERNAL)
public final class LazyPatches {

    /** Bounds a deadlock with a class loader that takes one lock for all classes. */
    private static final long LONGEST_WAIT = TimeUnit.SECONDS.toNanos(30);

    private final Supplier<List<MethodPatch>> patches;

    private final AtomicBoolean begun = new AtomicBoolean();

    private volatile @Nullable Thread installer;

    private volatile @Nullable MethodPatcher patcher;

    private volatile @Nullable Throwable broken;

    public LazyPatches(Supplier<List<MethodPatch>> patches) {
        this.patches = patches;
    }

    public boolean isInstalled() {
        return patcher != null;
    }

    /** Another thread does the work, since the JVM shows no transformer what a thread loads from within one. */
    public void require() {
        if (patcher == null && begun.compareAndSet(false, true)) {
            Thread thread = DaemonThreads.create("module-test-redirect", this::install);
            installer = thread;
            thread.start();
        }
        RealTimeWait patience = patcher == null ? new RealTimeWait() : null;
        while (patience != null
                && patcher == null
                && broken == null
                && installer != Thread.currentThread()
                && patience.spent() < LONGEST_WAIT) {
            patience.pauseUninterruptibly();
        }
    }

    private void install() {
        try {
            patcher = MethodPatcher.install(patches.get());
        } catch (RuntimeException | LinkageError ex) {
            broken = ex;
        }
    }

    /** Throws if a class could not be patched, since it would keep real time without a word. */
    public void verify() {
        MethodPatcher installed = patcher;
        MethodPatcher.Failure failure = installed == null ? null : installed.failure();
        Throwable cause = failure != null ? failure.cause() : broken;
        if (cause != null) {
            throw new IllegalStateException(
                    "Cannot put " + (failure != null ? failure.className() : "the JDK") + " on the virtual timeline: "
                            + cause
                            + "\nUpgrade module-test, or set module-test.redirect: false to test without redirected calls.",
                    cause);
        }
    }
}
