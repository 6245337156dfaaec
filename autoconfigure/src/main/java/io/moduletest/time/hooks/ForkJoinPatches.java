package io.moduletest.time.hooks;

import io.moduletest.redirect.JdkAccess;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.time.concurrent.Futures;
import io.moduletest.time.concurrent.PoolTwins;
import io.moduletest.time.concurrent.TimelineExecutor;
import io.moduletest.time.concurrent.UnreadFailures;
import io.moduletest.time.core.RealWork;
import io.moduletest.time.core.Timeline;
import io.moduletest.time.core.TimelineThread;
import io.moduletest.time.core.Wait;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveAction;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs the tasks of the application's {@code ForkJoinPool}s, and those that it gives to the common pool, on the
 * timeline. Such a pool parks its threads past {@code LockSupport}, so a {@link TimelineExecutor} does its work.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The patched methods return them.
final class ForkJoinPatches {

    static final String POOL = "java.util.concurrent.ForkJoinPool";

    private static final String TASK = "java.util.concurrent.ForkJoinTask";

    /** Each join keeps a thread, so beyond this many open forks a subtask runs at once. */
    private static final int MOST_FORKS = 64;

    private ForkJoinPatches() {}

    static List<MethodPatch> all() {
        List<MethodPatch> patches = new ArrayList<>(List.of(
                MethodPatch.onEntry(POOL, "execute(Ljava/lang/Runnable;", (none, call) -> execute(call[0], call[1])),
                MethodPatch.onEntry(POOL, "externalSubmit(", ForkJoinPatches::submit)
                        .ifPresent(),
                MethodPatch.onEntry(POOL, "poolSubmit(", ForkJoinPatches::submit)
                        .ifPresent(),
                MethodPatch.onEntry(
                        POOL,
                        "awaitQuiescence(",
                        (none, call) -> twinOf(call[0]) instanceof TimelineExecutor twin
                                ? (Object) Futures.await(Wait.until(
                                        twin::isQuiescent, "a pool to be idle", ((TimeUnit) call[2]).toNanos((Long)
                                                        call[1])))
                                : null),
                MethodPatch.onEntry(TASK, "fork(", (none, call) -> fork((ForkJoinTask<?>) call[0])),
                PoolPatches.reading(TASK, "getThrowableException(").ifPresent(),
                PoolPatches.reading(TASK, "getException(")));
        patches.addAll(ExecutorPatches.scheduling(POOL, ForkJoinPatches::twinOf));
        return patches;
    }

    private static @Nullable ThreadPoolExecutor twinOf(Object pool) {
        if (pool != ForkJoinPool.commonPool()) {
            return PoolTwins.of(pool);
        }
        Timeline timeline = Caller.timelineOfApplication();
        return timeline != null ? TimelineExecutor.common(timeline) : null;
    }

    private static @Nullable Object execute(Object pool, @Nullable Object task) {
        ThreadPoolExecutor twin = task instanceof ForkJoinTask ? null : twinOf(pool);
        if (twin == null || !(task instanceof Runnable work)) {
            return null;
        }
        twin.execute(work);
        return true;
    }

    private static @Nullable Object submit(@Nullable Object none, Object[] call) {
        if (!(call[call.length - 1] instanceof ForkJoinTask<?> task) || task instanceof Tracked) {
            return null;
        }
        ForkJoinPool pool = (ForkJoinPool) call[0];
        ThreadPoolExecutor twin = twinOf(pool);
        if (twin != null) {
            UnreadFailures.watch(task, false);
            twin.execute(() -> runOnTimeline(task));
            return task;
        }
        // Any other factory is that of a pool with a job of its own, such as to carry virtual threads.
        if (pool == ForkJoinPool.commonPool() || pool.getFactory() == ForkJoinPool.defaultForkJoinWorkerThreadFactory) {
            return RealWork.beneficiary() == null || ForkJoinTask.getPool() == pool ? null : track(pool, task);
        }
        return null;
    }

    private static @Nullable Object track(ForkJoinPool pool, ForkJoinTask<?> task) {
        Tracked tracked = new Tracked(task);
        if (!PoolPatches.track(tracked, 0, false)) {
            return null;
        }
        try {
            pool.submit((ForkJoinTask<?>) tracked);
        } catch (RejectedExecutionException ex) {
            RealWork.taskRefused(tracked);
            throw ex;
        }
        return task;
    }

    private static @Nullable Object fork(ForkJoinTask<?> task) {
        TimelineThread me = task.getClass().getClassLoader() == null ? null : TimelineThread.redirected();
        if (me == null || !me.timeline.code.contains(task.getClass().getName())) {
            return null;
        }
        AtomicInteger forks = me.timeline.state.of(ForkJoinPatches.class, AtomicInteger.class, AtomicInteger::new);
        if (forks.get() >= MOST_FORKS) {
            run(task);
            return task;
        }
        forks.incrementAndGet();
        TimelineExecutor.common(me.timeline).execute(() -> {
            run(task);
            forks.decrementAndGet();
        });
        return task;
    }

    private static void runOnTimeline(ForkJoinTask<?> task) {
        run(task);
        if (task.isCompletedAbnormally() && !task.isCancelled()) {
            Throwable failure = task.getException();
            UnreadFailures.forgetReading(task);
            UnreadFailures.failed(task, failure);
        }
    }

    /** The public methods would go on to wait for a task that completes later. */
    private static void run(ForkJoinTask<?> task) {
        JdkAccess.call(ForkJoinTask.class, "doExec", true, task, new Class<?>[0]);
    }

    private static final class Tracked extends RecursiveAction implements Runnable {

        private static final long serialVersionUID = 1L;

        private final ForkJoinTask<?> task;

        Tracked(ForkJoinTask<?> task) {
            this.task = task;
        }

        @Override
        protected void compute() {
            run();
        }

        @Override
        public void run() {
            RealWork.taskBegins(this);
            try {
                ForkJoinPatches.run(task);
            } finally {
                RealWork.threadIsDone(Thread.currentThread());
            }
        }
    }
}
