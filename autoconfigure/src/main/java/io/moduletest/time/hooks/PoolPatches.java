package io.moduletest.time.hooks;

import io.moduletest.redirect.JdkAccess;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.time.concurrent.ManagedPool;
import io.moduletest.time.concurrent.Owners;
import io.moduletest.time.concurrent.PoolTwins;
import io.moduletest.time.concurrent.Submission;
import io.moduletest.time.concurrent.UnreadFailures;
import io.moduletest.time.core.RealWork;
import io.moduletest.time.core.TaskEnded;
import io.moduletest.time.core.Timeline;
import io.moduletest.time.core.TimelineThread;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Has the JDK's thread pools tell what they do. The application's become {@link ManagedPool}s. The tasks that a test
 * gives to any other are {@link RealWork}.
 */
final class PoolPatches {

    static final String POOL = "java.util.concurrent.ThreadPoolExecutor";

    static final String SCHEDULED = "java.util.concurrent.ScheduledThreadPoolExecutor";

    private static final String EXECUTOR = "java.util.concurrent.AbstractExecutorService";

    private static final String SCHEDULED_TASK = SCHEDULED + "$ScheduledFutureTask";

    /** What a scheduled pool was handed, from there until it queues the future that it makes of it. */
    private static final ThreadLocal<@Nullable Submission> SUBMISSION = new ThreadLocal<>();

    /** The task that a scheduled pool is to {@code execute}, so that nobody is given its future. */
    private static final ThreadLocal<@Nullable Object> EXECUTED = new ThreadLocal<>();

    private PoolPatches() {}

    static List<MethodPatch> all() {
        return List.of(
                MethodPatch.onEntry(POOL, "execute(", (none, call) -> execute(call[0], call[1])),
                managed("addWorker(", (pool, call) -> pool.refusesThread((Boolean) call[2]) ? false : null),
                MethodPatch.onResultOf(POOL + "$Worker", "<init>", "newThread", PoolPatches::threadIsMade),
                MethodPatch.onEntry(POOL, "runWorker(", (none, call) -> workerBegins(call[0], call[1])),
                MethodPatch.onEntry(POOL, "getTask(", (none, call) -> seekTask(call[0])),
                MethodPatch.onReturn(
                        POOL,
                        "getTask(",
                        (task, call) -> task instanceof Runnable work ? takeTask(call[0], work) : null),
                MethodPatch.onEntry(POOL, "reject(", (none, call) -> reject(call[0], (Runnable) call[1])),
                managed(
                        "remove(",
                        (pool, call) -> (call[1] instanceof Runnable work && pool.removeUnqueued(work)) ? true : null),
                MethodPatch.onReturn(POOL, "shutdown(", (none, call) -> afterShutdown(call[0], null)),
                MethodPatch.onReturn(POOL, "shutdownNow(", (drained, call) -> afterShutdown(call[0], drained)),
                MethodPatch.onEntry(SCHEDULED, "execute(", (none, call) -> executeScheduled(call[0], call[1])),
                MethodPatch.onReturn(SCHEDULED_TASK, "<init>", PoolPatches::futureIsMade),
                MethodPatch.onEntry(SCHEDULED, "delayedExecute(", (none, call) -> schedule(call, true)),
                MethodPatch.onEntry(SCHEDULED, "reExecutePeriodic(", (none, call) -> schedule(call, false)),
                MethodPatch.onResultOf(SCHEDULED, "triggerTime(", "nanoTime", (real, call) -> nanoTime(call[0], real)),
                MethodPatch.onResultOf(
                        SCHEDULED_TASK,
                        "getDelay(",
                        "nanoTime",
                        (real, call) -> ManagedPool.any() ? nanoTime(Fields.POOL_OF_TASK.get(call[0]), real) : real),
                MethodPatch.onReturn(EXECUTOR, "newTaskFor(", PoolPatches::futureIsHanded),
                MethodPatch.onReturn(EXECUTOR, "submit(", PoolPatches::futureIsHanded),
                MethodPatch.onReturn(ExecutorPatches.PER_TASK, "submit(", PoolPatches::futureIsHanded),
                MethodPatch.onReturn(EXECUTOR, "invokeAll(", PoolPatches::afterInvokeAll),
                MethodPatch.onReturn(ExecutorPatches.PER_TASK, "invokeAll(", PoolPatches::afterInvokeAll),
                MethodPatch.onEntry("java.util.concurrent.FutureTask", "setException(", (none, call) -> {
                    UnreadFailures.failed((Future<?>) call[0], (Throwable) call[1]);
                    return null;
                }),
                reading("java.util.concurrent.FutureTask", "report("),
                reading("java.util.concurrent.FutureTask", "exceptionNow(").ifPresent());
    }

    static MethodPatch reading(String future, String method) {
        return MethodPatch.onEntry(future, method, (none, call) -> {
            UnreadFailures.read(call[0]);
            return null;
        });
    }

    private static MethodPatch managed(String method, BiFunction<ManagedPool, Object[], @Nullable Object> handler) {
        return MethodPatch.onEntry(POOL, method, (none, call) -> {
            ManagedPool pool = ManagedPool.of(call[0]);
            return pool == null ? null : handler.apply(pool, call);
        });
    }

    private static @Nullable Object execute(Object executor, @Nullable Object task) {
        if (!(task instanceof Runnable work)) {
            return null;
        }
        ThreadPoolExecutor twin = PoolTwins.of(executor);
        ManagedPool pool = ManagedPool.of(executor);
        if (twin != null) {
            twin.execute(work);
            return true;
        }
        if (pool == null) {
            track(work, 0, false);
            return null;
        }
        Submission submission = Submission.of(work, pool.timeline.code);
        if (submission.bypasses(work)) {
            return true;
        }
        pool.add(work, submission.origin());
        return null;
    }

    /** Tells whether the work is for a test, which would wait that long for it. */
    static boolean track(Runnable work, long delay, boolean alarm) {
        Timeline timeline = RealWork.beneficiary();
        if (timeline == null || delay >= timeline.timeout() || Caller.find(timeline) == Caller.NOBODY) {
            return false;
        }
        timeline.realWork.addTask(work, alarm);
        return true;
    }

    private static @Nullable Object threadIsMade(@Nullable Object made, Object[] call) {
        ManagedPool pool = ManagedPool.of(call[1]);
        if (pool != null && made instanceof Thread thread && thread.getState() == Thread.State.NEW) {
            pool.enlist(thread, (Runnable) call[2]);
        }
        return made;
    }

    private static @Nullable Object workerBegins(Object executor, Object worker) {
        ManagedPool pool = ManagedPool.of(executor);
        TimelineThread me = TimelineThread.background();
        if (pool != null && me != null) {
            if (!pool.begin(me)) {
                Fields.FIRST_TASK.set(worker, null);
            }
        } else if (RealWork.hasTasks() && Fields.FIRST_TASK.get(worker) instanceof Runnable first) {
            RealWork.taskBegins(first);
        }
        return null;
    }

    private static @Nullable Object seekTask(Object executor) {
        TimelineThread me = TimelineThread.background();
        ManagedPool pool = me == null ? null : ManagedPool.of(executor);
        if (me == null) {
            RealWork.threadIsDone(Thread.currentThread());
        } else if (me.ended) {
            throw new TaskEnded();
        }
        return me == null || pool == null ? null : pool.next(me);
    }

    private static Runnable takeTask(Object executor, Runnable work) {
        TimelineThread me = TimelineThread.background();
        ManagedPool pool = me == null ? null : ManagedPool.of(executor);
        if (me != null && pool != null) {
            pool.gate(me, work);
        } else {
            RealWork.taskBegins(work);
        }
        return work;
    }

    private static @Nullable Object reject(Object executor, Runnable work) {
        ManagedPool pool = ManagedPool.of(executor);
        RealWork.taskRefused(work);
        return (pool != null && pool.keeps(work)) ? true : null;
    }

    @SuppressWarnings("unchecked")
    private static @Nullable Object afterShutdown(Object executor, @Nullable Object drained) {
        ManagedPool pool = ManagedPool.of(executor);
        if (pool != null && drained != null) {
            return pool.takeBackAll((List<Runnable>) drained);
        }
        if (pool != null) {
            pool.afterShutdown();
        } else if (drained != null) {
            ((List<Runnable>) drained).forEach(RealWork::taskRefused);
        }
        return drained;
    }

    private static @Nullable Object executeScheduled(Object executor, @Nullable Object task) {
        Timeline timeline = Owners.timelineOf(executor);
        if (timeline != null && task instanceof Runnable work) {
            if (Submission.of(work, timeline.code).bypasses(work)) {
                return true;
            }
            EXECUTED.set(work);
        }
        return null;
    }

    @SuppressWarnings("ReferenceEquality")
    private static @Nullable Object futureIsMade(@Nullable Object none, Object[] call) {
        ManagedPool pool = ManagedPool.of(call[1]);
        if (pool != null) {
            Submission submission = Submission.of(call[2], pool.timeline.code);
            UnreadFailures.watch((Future<?>) call[0], submission.declared() || EXECUTED.get() == call[2]);
            EXECUTED.remove();
            SUBMISSION.set(submission);
        }
        return null;
    }

    private static @Nullable Object schedule(Object[] call, boolean first) {
        ManagedPool pool = ManagedPool.of(call[0]);
        RunnableScheduledFuture<?> task = (RunnableScheduledFuture<?>) call[1];
        if (pool != null) {
            pool.add(task, first ? SUBMISSION.get() : null);
            SUBMISSION.remove();
        } else if (first && !task.isPeriodic()) {
            // A library's delayed task is usually a time limit, which would fire if time waited for it.
            long delay = task.getDelay(TimeUnit.NANOSECONDS);
            track(task, delay, delay > 0);
        }
        return null;
    }

    /** A pool compares the readings of all its callers, so they all get its timeline's. */
    private static @Nullable Object nanoTime(Object executor, @Nullable Object real) {
        ManagedPool pool = ManagedPool.of(executor);
        return pool == null ? real : (Object) pool.timeline.nanoTime();
    }

    private static @Nullable Object futureIsHanded(@Nullable Object made, Object[] call) {
        if (made instanceof Future<?> future && Owners.timelineOf(call[0]) != null) {
            UnreadFailures.watch(future, false);
        }
        return made;
    }

    /** The pool has waited for each future with {@code get}, and dropped what that threw. */
    private static @Nullable Object afterInvokeAll(@Nullable Object result, Object[] call) {
        if (result instanceof List<?> futures && Owners.timelineOf(call[0]) != null) {
            futures.forEach(UnreadFailures::forgetReading);
        }
        return result;
    }

    private static final class Fields {

        static final VarHandle FIRST_TASK =
                JdkAccess.field(ClassUtils.resolveClassName(POOL + "$Worker", null), "firstTask");

        static final VarHandle POOL_OF_TASK =
                JdkAccess.field(ClassUtils.resolveClassName(SCHEDULED_TASK, null), "this$0");

        private Fields() {}
    }
}
