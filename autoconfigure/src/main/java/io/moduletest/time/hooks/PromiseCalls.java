package io.moduletest.time.hooks;

import static io.moduletest.redirect.CallHook.At.CALL;
import static io.moduletest.redirect.CallHook.At.STATIC_CALL;

import io.moduletest.redirect.CallHook;
import io.moduletest.time.concurrent.Futures;
import io.moduletest.time.concurrent.Promises;
import io.moduletest.time.concurrent.TimelineExecutor;
import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.Timeline;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What {@code CompletableFuture}'s own asynchronous and timed methods become in rewritten classes. */
@API(status = API.Status.INTERNAL)
public final class PromiseCalls {

    private PromiseCalls() {}

    @CallHook(value = STATIC_CALL, of = CompletableFuture.class)
    public static CompletableFuture<?> supplyAsync(Supplier<?> supplier) {
        Timeline timeline = Redirection.timelineUnlessMocked(CompletableFuture.class);
        return timeline != null
                ? Promises.supply(timeline, supplier, TimelineExecutor.common(timeline))
                : CompletableFuture.supplyAsync(supplier);
    }

    @CallHook(value = STATIC_CALL, of = CompletableFuture.class)
    public static CompletableFuture<?> supplyAsync(Supplier<?> supplier, Executor executor) {
        Timeline timeline = Redirection.timelineUnlessMocked(CompletableFuture.class);
        return timeline != null
                ? Promises.supply(timeline, supplier, executor)
                : CompletableFuture.supplyAsync(supplier, executor);
    }

    @CallHook(value = STATIC_CALL, of = CompletableFuture.class)
    public static CompletableFuture<?> runAsync(Runnable task) {
        Timeline timeline = Redirection.timelineUnlessMocked(CompletableFuture.class);
        return timeline != null ? runAsync(task, TimelineExecutor.common(timeline)) : CompletableFuture.runAsync(task);
    }

    @CallHook(value = STATIC_CALL, of = CompletableFuture.class)
    public static CompletableFuture<?> runAsync(Runnable task, Executor executor) {
        Timeline timeline = Redirection.timelineUnlessMocked(CompletableFuture.class);
        if (timeline == null) {
            return CompletableFuture.runAsync(task, executor);
        }
        Objects.requireNonNull(task);
        Supplier<@Nullable Object> running = () -> {
            task.run();
            return null;
        };
        return Promises.<@Nullable Object>supply(timeline, running, executor);
    }

    @CallHook(CALL)
    public static <T> CompletableFuture<T> completeAsync(CompletableFuture<T> future, Supplier<T> supplier) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), future);
        return executor != null ? future.completeAsync(supplier, executor) : future.completeAsync(supplier);
    }

    @CallHook(CALL)
    public static <T> CompletableFuture<T> orTimeout(CompletableFuture<T> future, long timeout, TimeUnit unit) {
        Timeline timeline = Redirection.timeline();
        if (timeline == null || Futures.isMock(future)) {
            return future.orTimeout(timeout, unit);
        }
        Promises.unlessDone(
                timeline,
                future,
                "orTimeout",
                unit.toNanos(timeout),
                () -> future.completeExceptionally(new TimeoutException()));
        return future;
    }

    @CallHook(CALL)
    public static <T> CompletableFuture<T> completeOnTimeout(
            CompletableFuture<T> future, T value, long timeout, TimeUnit unit) {
        Timeline timeline = Redirection.timeline();
        if (timeline == null || Futures.isMock(future)) {
            return future.completeOnTimeout(value, timeout, unit);
        }
        Promises.unlessDone(timeline, future, "completeOnTimeout", unit.toNanos(timeout), () -> future.complete(value));
        return future;
    }

    @CallHook(value = STATIC_CALL, of = CompletableFuture.class)
    public static Executor delayedExecutor(long delay, TimeUnit unit) {
        return delayed(CompletableFuture.delayedExecutor(delay, unit), unit.toNanos(delay), Runnable::run);
    }

    @CallHook(value = STATIC_CALL, of = CompletableFuture.class)
    public static Executor delayedExecutor(long delay, TimeUnit unit, Executor executor) {
        return delayed(CompletableFuture.delayedExecutor(delay, unit, executor), unit.toNanos(delay), executor);
    }

    private static Executor delayed(Executor real, long nanos, Executor then) {
        boolean shared = Caller.inStaticInitializer();
        Timeline home = shared ? null : Redirection.timelineUnlessMocked(CompletableFuture.class);
        if (home == null && !shared) {
            return real;
        }
        return task -> {
            Objects.requireNonNull(task);
            Timeline current = Timeline.current();
            Timeline timeline = current != null && current.redirects ? current : home;
            if (timeline != null && timeline.isOpen()) {
                TimelineExecutor.common(timeline)
                        .execute(
                                () -> Promises.own(timeline, then).execute(task),
                                TaskOrigin.here(timeline.code, null),
                                nanos);
            } else {
                real.execute(task);
            }
        };
    }
}
