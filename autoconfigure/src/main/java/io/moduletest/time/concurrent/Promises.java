package io.moduletest.time.concurrent;

import io.moduletest.time.core.Task;
import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.AsyncTaskExecutor;

/** Runs the tasks and time-outs of {@code CompletableFuture}s on the timeline. */
@SuppressWarnings("FutureReturnValueIgnored")
@API(status = API.Status.INTERNAL)
public final class Promises {

    private static final Executor JDK_DEFAULT = new CompletableFuture<>().defaultExecutor();

    private Promises() {}

    public static <T extends @Nullable Object> CompletableFuture<T> supply(
            Timeline timeline, Supplier<T> supplier, Executor executor) {
        Objects.requireNonNull(supplier);
        Promise<T> promise = new Promise<>(timeline, TaskOrigin.here(timeline.code, null));
        own(timeline, executor).execute(() -> {
            try {
                if (!promise.isDone()) {
                    promise.settle(supplier.get(), null);
                }
            } catch (Throwable failure) {
                promise.settle(
                        null, failure instanceof CompletionException ? failure : new CompletionException(failure));
            }
        });
        return promise;
    }

    /** A promise for the future that a submission returns. */
    public static <T> CompletableFuture<T> mirror(Timeline timeline, Supplier<CompletableFuture<T>> submission) {
        Promise<T> promise = new Promise<>(timeline, TaskOrigin.here(timeline.code, null));
        CompletableFuture<T> plain = submission.get();
        plain.whenComplete(promise::settle);
        promise.standsFor(plain);
        return promise;
    }

    /** Goes through {@code submit}, which an application's executor may have overridden. */
    public static <T> Future<T> submit(Timeline timeline, AsyncTaskExecutor executor, Callable<T> task) {
        Promise<T> promise = new Promise<>(timeline, TaskOrigin.here(timeline.code, null));
        promise.standsFor(executor.submit(() -> {
            try {
                promise.settle(task.call(), null);
            } catch (Throwable failure) {
                promise.settle(null, failure);
            }
            return true;
        }));
        return promise;
    }

    public static CompletableFuture<Void> allOf(CompletableFuture<?>[] parts) {
        List<Promise<?>> promises = new ArrayList<>();
        for (CompletableFuture<?> part : parts) {
            if (part instanceof Promise<?> promise) {
                promises.add(promise);
            }
        }
        if (promises.isEmpty()) {
            return CompletableFuture.allOf(parts);
        }
        // The JDK pairs a lone part with itself.
        Promise<Void> all = Promise.combining(promises, parts.length == 1 ? 2 : 1);
        return relay(CompletableFuture.allOf(parts), all);
    }

    /** A promise for a plain future during a test; else the stage itself, as a subclass makes its own dependents. */
    public static <T> CompletionStage<T> watched(@Nullable Timeline timeline, CompletionStage<T> stage) {
        return timeline != null && stage.getClass() == CompletableFuture.class && !Futures.isMock(stage)
                ? relay(stage, new Promise<>(timeline, TaskOrigin.here(timeline.code, null)))
                : stage;
    }

    private static <T> Promise<T> relay(CompletionStage<T> stage, Promise<T> copy) {
        stage.whenComplete((value, failure) -> {
            if (failure != null) {
                copy.completeExceptionally(failure);
            } else {
                copy.complete(value);
            }
        });
        return copy;
    }

    /** What takes the place of the common pool for this stage, or null if it is not going to use that pool. */
    public static @Nullable Executor defaultExecutor(@Nullable Timeline timeline, CompletionStage<?> stage) {
        if (timeline == null || !(stage instanceof CompletableFuture<?> future) || Futures.isMock(stage)) {
            return null;
        }
        if (!(future instanceof Promise) && future.defaultExecutor() != JDK_DEFAULT) {
            return null;
        }
        // The stage is queued by whoever completes its source, but it was asked for here.
        TaskOrigin origin = TaskOrigin.here(timeline.code, null);
        return task -> TimelineExecutor.common(timeline).execute(task, origin, 0);
    }

    public static Executor own(Timeline timeline, Executor executor) {
        return Objects.requireNonNull(executor) == ForkJoinPool.commonPool()
                ? TimelineExecutor.common(timeline)
                : executor;
    }

    /** Runs the action after the delay, unless the future is done by then. */
    public static <T> void unlessDone(
            Timeline timeline, CompletableFuture<T> future, String name, long nanos, Runnable action) {
        if (future.isDone()) {
            return;
        }
        Task timer = TimelineExecutor.common(timeline).execute(action, TaskOrigin.here(timeline.code, name), nanos);
        synchronized (timeline.scheduler) {
            timer.timeOut = true;
        }
        BiConsumer<T, @Nullable Throwable> cancel = (value, failure) -> timeline.ending.takeBack(timer);
        if (future instanceof Promise<T> promise) {
            promise.afterwards(cancel);
        } else {
            future.whenComplete(cancel);
        }
    }
}
