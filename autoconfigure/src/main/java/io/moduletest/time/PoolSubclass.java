package io.moduletest.time;

import io.moduletest.support.DaemonThreads;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Drives an application's own subclass of {@code ThreadPoolExecutor}, which no stand-in could imitate. The pool is set
 * to start a thread for every task and to keep none, and what such a thread would run is queued on the timeline.
 */
final class PoolSubclass implements ThreadFactory {

    private final PoolLane lane;

    private PoolSubclass(PoolLane lane) {
        this.lane = lane;
    }

    /** A scheduled pool reads the system clock inside the JDK, so it can only be replaced. */
    static Object takeOver(ThreadPoolExecutor pool, @Nullable Timeline home) {
        if (pool instanceof ScheduledThreadPoolExecutor) {
            return Pools.like(pool, home);
        }
        if (home != null && !(pool.getThreadFactory() instanceof PoolSubclass)) {
            TimelinePool settings = (TimelinePool) Pools.like(pool, home);
            PoolLane lane = new PoolLane(home, settings, settings.route());
            configure(pool, Integer.MAX_VALUE, Integer.MAX_VALUE, 1, true, new PoolSubclass(lane));
            home.guests.atTheEnd(() -> configure(
                    pool,
                    settings.getCorePoolSize(),
                    settings.getMaximumPoolSize(),
                    settings.getKeepAliveTime(TimeUnit.NANOSECONDS),
                    settings.allowsCoreThreadTimeOut(),
                    settings.getThreadFactory()));
        }
        return pool;
    }

    private static void configure(
            ThreadPoolExecutor pool, int core, int max, long keepAlive, boolean timeOut, ThreadFactory threads) {
        pool.allowCoreThreadTimeOut(false);
        pool.setThreadFactory(threads);
        pool.setCorePoolSize(0);
        pool.setMaximumPoolSize(max);
        pool.setCorePoolSize(core);
        pool.setKeepAliveTime(keepAlive, TimeUnit.NANOSECONDS);
        pool.allowCoreThreadTimeOut(timeOut);
    }

    static boolean drives(ExecutorService pool) {
        return pool instanceof ThreadPoolExecutor subclass && subclass.getThreadFactory() instanceof PoolSubclass;
    }

    @Override
    public @Nullable Thread newThread(Runnable worker) {
        // With no limit to the core threads, starting them all would never end.
        boolean idle = StackWalker.getInstance()
                .walk(frames ->
                        frames.limit(5).anyMatch(frame -> frame.getMethodName().startsWith("prestart")));
        if (idle) {
            return null;
        }
        lane.execute(worker);
        // From Java 21 on a pool starts a thread by a method that cannot be overridden, so it gets one with no work.
        return DaemonThreads.create("module-test-queued", () -> {});
    }
}
