package io.moduletest.time;

import static io.moduletest.redirect.CallHook.At.NEW;
import static io.moduletest.redirect.CallHook.At.STATIC_CALL;
import static io.moduletest.redirect.CallHook.At.STATIC_READ;
import static io.moduletest.redirect.CallHook.At.SUPER;

import io.moduletest.redirect.CallHook;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** What the JDK's ways to make a pool become in rewritten classes. */
@API(status = API.Status.INTERNAL)
public final class PoolCalls {

    private PoolCalls() {}

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newFixedThreadPool(int size) {
        return adopt(Executors.newFixedThreadPool(size));
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newFixedThreadPool(int size, ThreadFactory threads) {
        return adopt(Executors.newFixedThreadPool(size, threads));
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newCachedThreadPool() {
        return adopt(Executors.newCachedThreadPool());
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newCachedThreadPool(ThreadFactory threads) {
        return adopt(Executors.newCachedThreadPool(threads));
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newScheduledThreadPool(int size) {
        return adopt(Executors.newScheduledThreadPool(size));
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newScheduledThreadPool(int size, ThreadFactory threads) {
        return adopt(Executors.newScheduledThreadPool(size, threads));
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newWorkStealingPool() {
        return adopt(Executors.newWorkStealingPool());
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newWorkStealingPool(int parallelism) {
        return adopt(Executors.newWorkStealingPool(parallelism));
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newSingleThreadExecutor() {
        return newSingleThreadExecutor(Executors.defaultThreadFactory());
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newSingleThreadExecutor(ThreadFactory threads) {
        return Pools.replace(Executors.newSingleThreadExecutor(threads), home -> Pools.fixed(1, threads, home));
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newSingleThreadScheduledExecutor() {
        return newSingleThreadScheduledExecutor(Executors.defaultThreadFactory());
    }

    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newSingleThreadScheduledExecutor(ThreadFactory threads) {
        return Pools.replace(
                Executors.newSingleThreadScheduledExecutor(threads), home -> Pools.scheduled(1, threads, home));
    }

    /** The method of Java 21 and later. */
    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newThreadPerTaskExecutor(ThreadFactory threads) {
        ExecutorService real = newer("newThreadPerTaskExecutor", new Class<?>[] {ThreadFactory.class}, threads);
        return Pools.replace(real, home -> Pools.unbounded(threads, home));
    }

    /** The method of Java 21 and later. */
    @CallHook(value = STATIC_CALL, of = Executors.class)
    public static ExecutorService newVirtualThreadPerTaskExecutor() {
        ExecutorService real = newer("newVirtualThreadPerTaskExecutor", new Class<?>[0]);
        return Pools.replace(real, home -> Pools.unbounded(Pools.virtualThreads(), home));
    }

    private static ExecutorService newer(String name, Class<?>[] types, Object... arguments) {
        return (ExecutorService) Objects.requireNonNull(ReflectionUtils.invokeMethod(
                Objects.requireNonNull(ReflectionUtils.findMethod(Executors.class, name, types)), null, arguments));
    }

    private static ExecutorService adopt(ExecutorService real) {
        return Pools.replace(real, home -> Pools.like(real, home));
    }

    @CallHook(NEW)
    public static ExecutorService created(ThreadPoolExecutor real) {
        return Pools.replace(real, home -> Pools.of(real, home));
    }

    @CallHook(NEW)
    public static ExecutorService created(ScheduledThreadPoolExecutor real) {
        return adopt(real);
    }

    @CallHook(value = STATIC_CALL, of = ThreadPoolExecutor.class, method = "<init>")
    public static ExecutorService newPool(
            int core, int max, long keepAlive, TimeUnit unit, BlockingQueue<Runnable> queue) {
        return created(new ThreadPoolExecutor(core, max, keepAlive, unit, queue));
    }

    @CallHook(value = STATIC_CALL, of = ScheduledThreadPoolExecutor.class, method = "<init>")
    public static ExecutorService newScheduledPool(int size) {
        return newScheduledThreadPool(size);
    }

    @CallHook(value = STATIC_CALL, of = ScheduledThreadPoolExecutor.class, method = "<init>")
    public static ExecutorService newScheduledPool(int size, ThreadFactory threads) {
        return newScheduledThreadPool(size, threads);
    }

    @CallHook(SUPER)
    public static void extended(ThreadPoolExecutor subclass) {
        Timeline timeline = Redirection.timeline();
        if (timeline != null && !Pools.inStaticInitializer()) {
            PoolSubclass.takeOver(subclass, timeline);
        }
    }

    /** The pool may have been made before its class was rewritten, and may have real work: it is left alone. */
    @CallHook(
            value = STATIC_READ,
            of = {
                Executor.class,
                ExecutorService.class,
                ScheduledExecutorService.class,
                ThreadPoolExecutor.class,
                ScheduledThreadPoolExecutor.class
            })
    public static @Nullable Executor staticPool(@Nullable Executor pool) {
        if (pool instanceof Routed routed) {
            routed.route().share();
            return pool;
        }
        Timeline timeline = Redirection.timeline();
        if (timeline == null
                || !(pool instanceof ExecutorService real)
                || !Pools.isJdkPool(real)
                || Futures.isMock(real)) {
            return pool;
        }
        return timeline.guests.of(real, Executor.class, () -> Pools.like(real, timeline));
    }
}
