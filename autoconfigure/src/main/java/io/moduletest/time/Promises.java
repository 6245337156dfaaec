package io.moduletest.time;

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
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.AsyncTaskExecutor;

/** Runs the tasks and time-outs of {@code CompletableFuture}s on the timeline. */
@SuppressWarnings("FutureReturnValueIgnored")
final class Promises {

    private static final Executor JDK_DEFAULT = new CompletableFuture<>().defaultExecutor();

    private Promises() {}

    static <T extends @Nullable Object> CompletableFuture<T> supply(
            Timeline timeline, Supplier<T> supplier, Executor executor) {
        Objects.requireNonNull(supplier);
        Promise<T> promise = new Promise<>(timeline, TaskOrigin.here(timeline.code, null));
        promise.submit(() -> own(timeline, executor).execute(() -> {
            try {
                if (!promise.isDone()) {
                    promise.settle(supplier.get(), null);
                }
            } catch (Throwable failure) {
                promise.settle(
                        null, failure instanceof CompletionException ? failure : new CompletionException(failure));
            }
        }));
        return promise;
    }

    /** A promise for the future that a submission returns. */
    static <T> CompletableFuture<T> mirror(Timeline timeline, Supplier<CompletableFuture<T>> submission) {
        Promise<T> promise = new Promise<>(timeline, TaskOrigin.here(timeline.code, null));
        promise.submit(() -> {
            CompletableFuture<T> plain = submission.get();
            plain.whenComplete(promise::settle);
            promise.standsFor(plain);
        });
        return promise;
    }

    /** Goes through {@code submit}, which an application's executor may have overridden. */
    static <T> Future<T> submit(Timeline timeline, AsyncTaskExecutor executor, Callable<T> task) {
        Promise<T> promise = new Promise<>(timeline, TaskOrigin.here(timeline.code, null));
        promise.submit(() -> promise.standsFor(executor.submit(() -> {
            try {
                promise.settle(task.call(), null);
            } catch (Throwable failure) {
                promise.settle(null, failure);
            }
            return true;
        })));
        return promise;
    }

    static CompletableFuture<Void> allOf(CompletableFuture<?>[] parts) {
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
    static <T> CompletionStage<T> watched(CompletionStage<T> stage) {
        Timeline timeline = stage.getClass() == CompletableFuture.class ? Redirection.timeline() : null;
        return timeline != null && !Futures.isMock(stage)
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
    static @Nullable Executor defaultExecutor(CompletionStage<?> stage) {
        Timeline timeline = Redirection.timeline();
        if (timeline == null || !(stage instanceof CompletableFuture<?> future) || Futures.isMock(stage)) {
            return null;
        }
        if (!(future instanceof Promise) && future.defaultExecutor() != JDK_DEFAULT) {
            return null;
        }
        // The stage is queued by whoever completes its source, but it was asked for here.
        TaskOrigin origin = TaskOrigin.here(timeline.code, null);
        PoolLane lane = Pools.commonLane(timeline);
        return task -> lane.execute(task, origin, 0);
    }

    static Executor own(Timeline timeline, Executor executor) {
        return Objects.requireNonNull(executor) == ForkJoinPool.commonPool() ? Pools.common(timeline) : executor;
    }

    /** Runs the action after the delay, unless the future is done by then. */
    static <T> void unlessDone(
            Timeline timeline, CompletableFuture<T> future, String name, long nanos, Runnable action) {
        if (future.isDone()) {
            return;
        }
        Future<?> timer;
        try (TaskOrigin.Naming naming = TaskOrigin.naming(name)) {
            timer = Pools.common(timeline).schedule(action, nanos, TimeUnit.NANOSECONDS);
        }
        BiConsumer<T, @Nullable Throwable> cancel = (value, failure) -> timer.cancel(false);
        if (future instanceof Promise<T> promise) {
            promise.afterwards(cancel);
        } else {
            future.whenComplete(cancel);
        }
    }
}
