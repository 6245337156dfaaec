package io.moduletest.time;

import static io.moduletest.redirect.CallHook.At.CALL;
import static io.moduletest.redirect.CallHook.At.NEW;
import static io.moduletest.redirect.CallHook.At.STATIC_READ;

import io.moduletest.redirect.CallHook;
import java.time.Clock;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.task.SimpleAsyncTaskExecutorBuilder;
import org.springframework.boot.task.SimpleAsyncTaskSchedulerBuilder;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.TaskExecutor;
import org.springframework.core.task.VirtualThreadTaskExecutor;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.ExecutorConfigurationSupport;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** Takes over the executors of Spring's that rewritten classes make for themselves, and that no bean stands for. */
@API(status = API.Status.INTERNAL)
public final class SpringExecutorCalls {

    private SpringExecutorCalls() {}

    @CallHook(CALL)
    public static void initialize(ExecutorConfigurationSupport executor) {
        executor.initialize();
        adopt(executor);
    }

    @CallHook(CALL)
    public static void afterPropertiesSet(ExecutorConfigurationSupport executor) {
        executor.afterPropertiesSet();
        adopt(executor);
    }

    @CallHook(CALL)
    public static void setThreadFactory(SimpleAsyncTaskExecutor executor, @Nullable ThreadFactory threads) {
        executor.setThreadFactory(threads);
        adopt(executor);
    }

    @CallHook(CALL)
    public static void setVirtualThreads(SimpleAsyncTaskExecutor executor, boolean virtual) {
        executor.setVirtualThreads(virtual);
        adopt(executor);
    }

    @CallHook(CALL)
    public static void setConcurrencyLimit(SimpleAsyncTaskExecutor executor, int limit) {
        executor.setConcurrencyLimit(limit);
        adopt(executor);
    }

    @CallHook(CALL)
    public static void setTaskDecorator(SimpleAsyncTaskExecutor executor, TaskDecorator decorator) {
        executor.setTaskDecorator(decorator);
        adopt(executor);
    }

    @CallHook(NEW)
    public static SimpleAsyncTaskExecutor created(SimpleAsyncTaskExecutor executor) {
        return adopt(executor);
    }

    @CallHook(NEW)
    public static SimpleAsyncTaskScheduler created(SimpleAsyncTaskScheduler executor) {
        return adopt(executor);
    }

    @CallHook(NEW)
    public static VirtualThreadTaskExecutor created(VirtualThreadTaskExecutor executor) {
        return adopt(executor);
    }

    @CallHook(NEW)
    public static ConcurrentTaskExecutor created(ConcurrentTaskExecutor executor) {
        return adopt(executor);
    }

    @CallHook(NEW)
    public static ConcurrentTaskScheduler created(ConcurrentTaskScheduler executor) {
        return adopt(executor);
    }

    @CallHook(CALL)
    public static SimpleAsyncTaskExecutor build(SimpleAsyncTaskExecutorBuilder builder) {
        return adopt(builder.build());
    }

    @CallHook(CALL)
    public static SimpleAsyncTaskScheduler build(SimpleAsyncTaskSchedulerBuilder builder) {
        return adopt(builder.build());
    }

    /** A scheduler that does not override this method has the system's clock. */
    @CallHook(CALL)
    public static Clock getClock(TaskScheduler scheduler) {
        Clock clock = scheduler.getClock();
        Timeline timeline = TimelineClock.isSystem(clock) ? Redirection.timeline() : null;
        return timeline != null ? (Clock) TimelineClock.replacing(clock, timeline) : clock;
    }

    /** The executor may have been initialized before its class was rewritten. */
    @CallHook(
            value = STATIC_READ,
            of = {
                ThreadPoolTaskExecutor.class,
                ThreadPoolTaskScheduler.class,
                TaskExecutor.class,
                AsyncTaskExecutor.class,
                TaskScheduler.class
            })
    public static @Nullable Object staticExecutor(@Nullable Object executor) {
        if (executor instanceof ExecutorConfigurationSupport && Redirection.timeline() != null) {
            new ExecutorAdapter(null).of(executor);
        }
        return executor;
    }

    /** The futures that Spring makes itself could not tell whether a failure has been read. */
    @CallHook(CALL)
    public static <T> Future<T> submit(AsyncTaskExecutor executor, Callable<T> task) {
        Timeline timeline = executor instanceof SimpleAsyncTaskExecutor ? timelineFor(executor) : null;
        return timeline != null ? Promises.submit(timeline, executor, task) : executor.submit(task);
    }

    @CallHook(CALL)
    public static Future<?> submit(AsyncTaskExecutor executor, Runnable task) {
        Timeline timeline = executor instanceof SimpleAsyncTaskExecutor ? timelineFor(executor) : null;
        return timeline != null ? Promises.submit(timeline, executor, Executors.callable(task)) : executor.submit(task);
    }

    @CallHook(CALL)
    public static <T> CompletableFuture<T> submitCompletable(AsyncTaskExecutor executor, Callable<T> task) {
        Timeline timeline = timelineFor(executor);
        return timeline != null
                ? Promises.mirror(timeline, () -> executor.submitCompletable(task))
                : executor.submitCompletable(task);
    }

    @CallHook(CALL)
    public static CompletableFuture<Void> submitCompletable(AsyncTaskExecutor executor, Runnable task) {
        Timeline timeline = timelineFor(executor);
        return timeline != null
                ? Promises.mirror(timeline, () -> executor.submitCompletable(task))
                : executor.submitCompletable(task);
    }

    private static @Nullable Timeline timelineFor(AsyncTaskExecutor executor) {
        Timeline timeline = Redirection.timeline();
        return timeline != null && !Futures.isMock(executor) ? timeline : null;
    }

    private static <E> E adopt(E executor) {
        boolean shared = Pools.inStaticInitializer();
        Timeline home = shared ? null : Redirection.timeline();
        // Null where the builder is a mock.
        if (executor != null && (shared || home != null)) {
            new ExecutorAdapter(home).of(executor);
        }
        return executor;
    }
}
