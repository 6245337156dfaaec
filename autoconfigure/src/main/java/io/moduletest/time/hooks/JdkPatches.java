package io.moduletest.time.hooks;

import io.moduletest.redirect.MethodPatcher;
import io.moduletest.support.DaemonThreads;
import io.moduletest.support.Integrations;
import io.moduletest.support.RealTimeWait;
import io.moduletest.time.TimeRules;
import io.moduletest.time.concurrent.ManagedPool;
import io.moduletest.time.concurrent.PoolTwins;
import io.moduletest.time.core.RealWork;
import io.moduletest.time.core.TimelineThread;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Installs the patches in the JDK, once for the JVM. That makes the JVM compile its code anew, so it is put off until a
 * test has work for the timeline, or a class of the application or of a test loads that speaks of threads at all.
 */
final class JdkPatches {

    /** As they stand in a class file. A class that names none of them can neither start a thread nor park. */
    private static final List<String> SIGNS = Stream.of(
                    List.of(
                            "java.lang.Thread",
                            "java.util.Timer",
                            ".concurrent.",
                            ".scheduling.",
                            ".task.",
                            "io.moduletest.time."),
                    Integrations.collect(TimeRules.class, TimeRules::threadMakers),
                    Integrations.collect(TimeRules.class, TimeRules::waitingTools),
                    Integrations.collect(TimeRules.class, TimeRules::asynchronousTypes))
            .flatMap(List::stream)
            .map(name -> name.replace('.', '/'))
            .toList();

    /** Bounds a deadlock with a class loader that takes one lock for all classes. */
    private static final long LONGEST_WAIT = TimeUnit.SECONDS.toNanos(30);

    private static final AtomicBoolean BEGUN = new AtomicBoolean();

    private static volatile @Nullable Thread installer;

    private static volatile @Nullable MethodPatcher patcher;

    private static volatile @Nullable Throwable broken;

    private JdkPatches() {}

    /** Given each class that is rewritten, before it runs. */
    static void requireFor(byte[] classFile) {
        if (patcher == null && SIGNS.stream().anyMatch(new String(classFile, StandardCharsets.ISO_8859_1)::contains)) {
            require();
        }
    }

    /** Another thread does the work, since the JVM shows no transformer what a thread loads from within one. */
    static void require() {
        if (patcher == null && BEGUN.compareAndSet(false, true)) {
            Thread thread = DaemonThreads.create("module-test-redirect", JdkPatches::install);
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

    @SuppressWarnings("StaticAssignmentOfThrowable") // Every test is told, as none can run.
    private static void install() {
        try {
            // What the patches need on every thread must be loaded before the first of them runs.
            RealWork.wakes(Thread.currentThread());
            TimelineThread.current();
            ManagedPool.any();
            PoolTwins.of(SIGNS);
            patcher = MethodPatcher.install(Stream.of(
                            ParkPatches.all(),
                            ThreadPatches.all(),
                            PoolPatches.all(),
                            ExecutorPatches.all(),
                            ForkJoinPatches.all(),
                            Integrations.collect(TimeRules.class, TimeRules::timePatches))
                    .flatMap(List::stream)
                    .toList());
        } catch (RuntimeException | LinkageError ex) {
            broken = ex;
        }
    }

    /** Throws if a class could not be patched, since its waits would be real without a word. */
    static void verify() {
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
