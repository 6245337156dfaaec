package io.moduletest.time.hooks;

import io.moduletest.redirect.JdkAccess;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.time.concurrent.ExecutorAdapter;
import io.moduletest.time.concurrent.Owners;
import io.moduletest.time.concurrent.PoolTwins;
import io.moduletest.time.concurrent.Submission;
import io.moduletest.time.core.Task;
import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.Timeline;
import io.moduletest.time.core.TimelineThread;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Notes the executors that the application makes, and passes on the work of those that have no pool of their own. */
final class ExecutorPatches {

    private static final String SIMPLE = "org.springframework.core.task.SimpleAsyncTaskExecutor";

    private static final String VIRTUAL = "org.springframework.core.task.VirtualThreadTaskExecutor";

    static final String PER_TASK = "java.util.concurrent.ThreadPerTaskExecutor";

    private static final String SCHEDULERS = "org.springframework.scheduling.concurrent.";

    private static final Task.Host NO_POOL = new Task.Host() {};

    private ExecutorPatches() {}

    static List<MethodPatch> all() {
        List<MethodPatch> patches = new ArrayList<>(List.of(
                made(
                        PoolPatches.POOL,
                        "(IIJLjava/util/concurrent/TimeUnit;Ljava/util/concurrent/BlockingQueue;Ljava/util/concurrent/ThreadFactory;L"),
                made(ForkJoinPatches.POOL, "(IL"),
                made(PER_TASK, ""),
                made(SIMPLE, ""),
                made(VIRTUAL, ""),
                made(SCHEDULERS + "ConcurrentTaskScheduler", ""),
                made(SCHEDULERS + "SimpleAsyncTaskScheduler", ""),
                made(SCHEDULERS + "ThreadPoolTaskScheduler", ""),
                MethodPatch.onEntry(SIMPLE, "execute(", (none, call) -> {
                    if (call[1] != null && Owners.timelineOf(call[0]) != null) {
                        Submission.watch(call[1]);
                    }
                    return null;
                }),
                MethodPatch.onResultOf(SIMPLE, "doExecute(", "newThread", ExecutorPatches::queue),
                MethodPatch.onResultOf(VIRTUAL, "execute(", "newThread", ExecutorPatches::queue),
                MethodPatch.onReturn(PER_TASK, "newThread(", ExecutorPatches::queue)));
        for (String pool : List.of(PoolPatches.POOL, ForkJoinPatches.POOL)) {
            patches.add(forward(pool, "shutdown(", (twin, call) -> {
                twin.shutdown();
                return true;
            }));
            patches.add(forward(pool, "shutdownNow(", (twin, call) -> twin.shutdownNow()));
            patches.add(forward(pool, "isShutdown(", (twin, call) -> twin.isShutdown()));
            patches.add(forward(pool, "isTerminated(", (twin, call) -> twin.isTerminated()));
            patches.add(forward(
                    pool,
                    "awaitTermination(",
                    (twin, call) -> twin.awaitTermination((Long) call[1], (TimeUnit) call[2])));
            patches.add(forward(pool, "getPoolSize(", (twin, call) -> twin.getPoolSize()));
            patches.add(forward(pool, "getActive", (twin, call) -> twin.getActiveCount()));
        }
        patches.add(forward(PoolPatches.POOL, "setCorePoolSize(", (twin, call) -> {
            twin.setCorePoolSize((Integer) call[1]);
            return null;
        }));
        patches.add(forward(PoolPatches.POOL, "setMaximumPoolSize(", (twin, call) -> {
            twin.setMaximumPoolSize((Integer) call[1]);
            return null;
        }));
        patches.add(forward(PoolPatches.POOL, "getTaskCount(", (twin, call) -> twin.getTaskCount()));
        patches.add(forward(PoolPatches.POOL, "getCompletedTaskCount(", (twin, call) -> twin.getCompletedTaskCount()));
        patches.add(forward(PoolPatches.POOL, "getQueue(", (twin, call) -> twin.getQueue()));
        patches.add(forward(PoolPatches.POOL, "remove(", (twin, call) -> twin.remove((Runnable) call[1])));
        patches.add(forward(ForkJoinPatches.POOL, "close(", (twin, call) -> {
                    twin.shutdown();
                    return twin.awaitTermination(Long.MAX_VALUE, TimeUnit.NANOSECONDS);
                })
                .ifPresent());
        patches.addAll(scheduling(PoolPatches.SCHEDULED, PoolTwins::of));
        return patches;
    }

    /** Has the methods of {@code ScheduledExecutorService} go to another pool. */
    @SuppressWarnings("FutureReturnValueIgnored") // The patched method returns it.
    static List<MethodPatch> scheduling(String pool, Function<Object, @Nullable ThreadPoolExecutor> twins) {
        Map<String, BiFunction<ScheduledExecutorService, Object[], Object>> methods = Map.of(
                "schedule(Ljava/lang/Runnable;",
                        (twin, call) -> twin.schedule((Runnable) call[1], (Long) call[2], (TimeUnit) call[3]),
                "schedule(Ljava/util/concurrent/Callable;",
                        (twin, call) -> twin.schedule((Callable<?>) call[1], (Long) call[2], (TimeUnit) call[3]),
                "scheduleAtFixedRate(",
                        (twin, call) -> twin.scheduleAtFixedRate(
                                (Runnable) call[1], (Long) call[2], (Long) call[3], (TimeUnit) call[4]),
                "scheduleWithFixedDelay(",
                        (twin, call) -> twin.scheduleWithFixedDelay(
                                (Runnable) call[1], (Long) call[2], (Long) call[3], (TimeUnit) call[4]));
        return methods.entrySet().stream()
                .map(method -> MethodPatch.onEntry(
                                pool,
                                method.getKey(),
                                (none, call) -> twins.apply(call[0]) instanceof ScheduledExecutorService twin
                                        ? method.getValue().apply(twin, call)
                                        : null)
                        .ifPresent())
                .toList();
    }

    private static MethodPatch made(String type, String parameters) {
        return MethodPatch.onReturn(type, "<init>" + parameters, (none, call) -> {
            Timeline timeline = Timeline.current();
            Caller caller = timeline == null || timeline.redirects ? Caller.find(timeline) : Caller.NOBODY;
            if (caller == Caller.STATIC || (caller == Caller.APPLICATION && timeline != null)) {
                new ExecutorAdapter(caller == Caller.STATIC ? null : timeline).ofNew(call[0]);
            }
            return null;
        });
    }

    private static MethodPatch forward(String pool, String method, Forward forward) {
        return MethodPatch.onEntry(pool, method, (none, call) -> {
            ThreadPoolExecutor twin = PoolTwins.of(call[0]);
            return twin == null ? null : forward.to(twin, call);
        });
    }

    /** The thread is for one task, and {@link ThreadPatches} will hold back its start. */
    private static @Nullable Object queue(@Nullable Object made, Object[] call) {
        Timeline timeline = Owners.timelineOf(call[0]);
        if (timeline != null && made instanceof Thread thread && call[1] instanceof Runnable work) {
            TaskOrigin origin = Submission.of(work, timeline.code).origin();
            if (!origin.plumbing) {
                timeline.scheduler.enlist(thread, TimelineThread.Role.POOLED, origin).task =
                        new Task(work, NO_POOL, origin, false);
                if (call[0] instanceof ExecutorService) {
                    timeline.state.onStop(thread, () -> forgetIfUnstarted(call[0], thread));
                }
            }
        }
        return made;
    }

    /** Else the JDK's executor would never terminate. */
    private static void forgetIfUnstarted(Object executor, Thread thread) {
        if (thread.getState() == Thread.State.NEW) {
            JdkAccess.call(executor.getClass(), "taskComplete", true, executor, new Class<?>[] {Thread.class}, thread);
        }
    }

    private interface Forward {

        /** Null lets the pool go on to do the same. */
        @Nullable
        Object to(ThreadPoolExecutor twin, Object[] call) throws InterruptedException;
    }
}
