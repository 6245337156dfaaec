package io.moduletest.time;

import io.moduletest.support.DaemonThreads;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.VirtualThreadTaskExecutor;

/** Makes the pools that stand in for the JDK's. */
final class Pools {

    private Pools() {}

    /** A pool with the same settings as one of the JDK's own; the original is left as it is. */
    static ThreadPoolExecutor like(ExecutorService original, @Nullable Timeline home) {
        if (original instanceof ScheduledThreadPoolExecutor scheduled) {
            return new TimelineScheduledPool(scheduled, home);
        }
        if (original instanceof ThreadPoolExecutor pool) {
            int capacity = pool.getQueue().remainingCapacity();
            return new TimelinePool(
                    pool, capacity == 0 ? new SynchronousQueue<>() : new LinkedBlockingQueue<>(capacity), home);
        }
        ThreadFactory threads = Executors.defaultThreadFactory();
        if (original instanceof ScheduledExecutorService) {
            return scheduled(1, threads, home);
        }
        if (original instanceof ForkJoinPool forkJoin) {
            return fixed(forkJoin.getParallelism(), threads, home);
        }
        // The JDK's other wrappers hide their pool, and nearly always come from newSingleThreadExecutor.
        return original.getClass().getName().contains("ThreadPerTask")
                ? unbounded(virtualThreads(), home)
                : fixed(1, threads, home);
    }

    static TimelinePool fixed(int size, ThreadFactory threads, @Nullable Timeline home) {
        return of(new ThreadPoolExecutor(size, size, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), threads), home);
    }

    static TimelinePool unbounded(ThreadFactory threads, @Nullable Timeline home) {
        return of(
                new ThreadPoolExecutor(0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), threads),
                home);
    }

    static TimelineScheduledPool scheduled(int size, ThreadFactory threads, @Nullable Timeline home) {
        return new TimelineScheduledPool(new ScheduledThreadPoolExecutor(size, threads), home);
    }

    /** Takes the place of a pool that was just made, queue and all. */
    static TimelinePool of(ThreadPoolExecutor unused, @Nullable Timeline home) {
        return new TimelinePool(unused, unused.getQueue(), home);
    }

    /** The timeline's pool for work that names none: promises, time-outs and the delayed answers of mocks. */
    static TimelineScheduledPool common(Timeline timeline) {
        return timeline.guests.of(
                Pools.class,
                TimelineScheduledPool.class,
                () -> scheduled(Integer.MAX_VALUE, named("module-test-worker"), timeline));
    }

    static PoolLane commonLane(Timeline timeline) {
        return timeline.guests.of(
                PoolLane.class, PoolLane.class, () -> common(timeline).route().laneAtHome());
    }

    /** The stand-in for a pool that rewritten code has just made, or outside a module test the pool itself. */
    static ExecutorService replace(ExecutorService real, Function<@Nullable Timeline, ExecutorService> standIn) {
        boolean shared = inStaticInitializer();
        Timeline home = shared ? null : Redirection.timeline();
        // Null, or a mock, where the test has mocked the static method.
        return real != null && isJdkPool(real) && (shared || (home != null && !Futures.isMock(real)))
                ? standIn.apply(home)
                : real;
    }

    static ThreadFactory virtualThreads() {
        return new VirtualThreadTaskExecutor().getVirtualThreadFactory();
    }

    static ThreadFactory named(String name) {
        return work -> DaemonThreads.create(name, work);
    }

    static boolean isJdkPool(Object candidate) {
        return candidate instanceof ExecutorService && candidate.getClass().getClassLoader() == null;
    }

    /** Whether the caller runs for a class's static initializer, so that what it makes outlives any test. */
    static boolean inStaticInitializer() {
        return StackWalker.getInstance()
                .walk(frames ->
                        frames.limit(12).anyMatch(frame -> frame.getMethodName().equals("<clinit>")));
    }
}
