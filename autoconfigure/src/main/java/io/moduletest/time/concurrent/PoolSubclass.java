package io.moduletest.time.concurrent;

import io.moduletest.support.DaemonThreads;
import io.moduletest.time.core.Timeline;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Drives a bean that is a subclass of {@code ThreadPoolExecutor} under {@code redirect: false}. The pool is set to start
 * a thread for every task and to keep none, and what such a thread would run is queued on the timeline.
 */
final class PoolSubclass implements ThreadFactory {

    private final TimelineExecutor lane;

    private PoolSubclass(TimelineExecutor lane) {
        this.lane = lane;
    }

    static void takeOver(ThreadPoolExecutor pool, Timeline timeline) {
        if (!(pool.getThreadFactory() instanceof PoolSubclass)) {
            pool.setThreadFactory(new PoolSubclass(TimelineExecutor.like(pool, timeline)));
            pool.setMaximumPoolSize(Integer.MAX_VALUE);
            pool.setCorePoolSize(Integer.MAX_VALUE);
            pool.setKeepAliveTime(1, TimeUnit.NANOSECONDS);
            pool.allowCoreThreadTimeOut(true);
        }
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
