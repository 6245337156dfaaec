package io.moduletest.time.concurrent;

import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.Timeline;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The half of a {@link Promise} that makes dependent stages, each with its function in a {@link StageFunction}. A function that
 * is given the failure reads it.
 */
@SuppressWarnings("FutureReturnValueIgnored")
@API(status = API.Status.INTERNAL)
public abstract class WatchedStage<T> extends CompletableFuture<T> {

    final Timeline timeline;

    final TaskOrigin origin;

    final FailureReadFlag receipt = new FailureReadFlag();

    /** The dependents whose receipts cover this one's. */
    private final AtomicInteger followed = new AtomicInteger();

    WatchedStage(Timeline timeline, TaskOrigin origin) {
        this.timeline = timeline;
        this.origin = origin;
    }

    public void markRead() {
        receipt.markRead();
    }

    /** Announces so many dependents, which take its outcome to the future with that receipt. */
    void passesTo(FailureReadFlag later, int dependents) {
        later.covers(receipt);
        followed.addAndGet(dependents);
    }

    /** Libraries' allOf and anyOf depend on it without making a stage, and take a failure along. */
    boolean hasUnknownDependents() {
        return getNumberOfDependents() > followed.get();
    }

    /** Like {@code whenComplete}, but does not count as reading. */
    void afterwards(BiConsumer<? super T, ? super @Nullable Throwable> action) {
        super.whenComplete(action);
    }

    private StageFunction step(Object function) {
        return new StageFunction(timeline, origin, function);
    }

    private StageFunction queuedStep(Object function) {
        return new StageFunction(timeline, TaskOrigin.here(timeline.code, null), function);
    }

    private Executor own(Executor executor) {
        return timeline.isOpen() && timeline.redirects ? Promises.own(timeline, executor) : executor;
    }

    @Override
    public <U> CompletableFuture<U> thenApply(Function<? super T, ? extends U> fn) {
        StageFunction step = step(fn);
        return step.yields(super.thenApply(value -> step.run(() -> fn.apply(value))));
    }

    @Override
    public <U> CompletableFuture<U> thenApplyAsync(Function<? super T, ? extends U> fn) {
        return thenApplyAsync(fn, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> thenApplyAsync(Function<? super T, ? extends U> fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(super.thenApplyAsync(value -> step.run(() -> fn.apply(value)), own(executor)));
    }

    @Override
    public CompletableFuture<Void> thenAccept(Consumer<? super T> fn) {
        StageFunction step = step(fn);
        return step.yields(super.thenAccept(value -> step.perform(() -> fn.accept(value))));
    }

    @Override
    public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> fn) {
        return thenAcceptAsync(fn, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(super.thenAcceptAsync(value -> step.perform(() -> fn.accept(value)), own(executor)));
    }

    @Override
    public CompletableFuture<Void> thenRun(Runnable fn) {
        StageFunction step = step(fn);
        return step.yields(super.thenRun(() -> step.perform(fn)));
    }

    @Override
    public CompletableFuture<Void> thenRunAsync(Runnable fn) {
        return thenRunAsync(fn, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> thenRunAsync(Runnable fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(super.thenRunAsync(() -> step.perform(fn), own(executor)));
    }

    @Override
    public <U> CompletableFuture<U> thenCompose(Function<? super T, ? extends CompletionStage<U>> fn) {
        StageFunction step = step(fn);
        return step.yields(super.thenCompose(value -> step.passOn(step.run(() -> fn.apply(value)))));
    }

    @Override
    public <U> CompletableFuture<U> thenComposeAsync(Function<? super T, ? extends CompletionStage<U>> fn) {
        return thenComposeAsync(fn, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> thenComposeAsync(
            Function<? super T, ? extends CompletionStage<U>> fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(
                super.thenComposeAsync(value -> step.passOn(step.run(() -> fn.apply(value))), own(executor)));
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombine(
            CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> fn) {
        StageFunction step = step(fn);
        return step.yields(
                super.thenCombine(step.passOn(other), (first, second) -> step.run(() -> fn.apply(first, second))));
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombineAsync(
            CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> fn) {
        return thenCombineAsync(other, fn, defaultExecutor());
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombineAsync(
            CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(super.thenCombineAsync(
                step.passOn(other), (first, second) -> step.run(() -> fn.apply(first, second)), own(executor)));
    }

    @Override
    public <U> CompletableFuture<Void> thenAcceptBoth(
            CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> fn) {
        StageFunction step = step(fn);
        return step.yields(super.thenAcceptBoth(
                step.passOn(other), (first, second) -> step.perform(() -> fn.accept(first, second))));
    }

    @Override
    public <U> CompletableFuture<Void> thenAcceptBothAsync(
            CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> fn) {
        return thenAcceptBothAsync(other, fn, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<Void> thenAcceptBothAsync(
            CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(super.thenAcceptBothAsync(
                step.passOn(other), (first, second) -> step.perform(() -> fn.accept(first, second)), own(executor)));
    }

    @Override
    public CompletableFuture<Void> runAfterBoth(CompletionStage<?> other, Runnable fn) {
        StageFunction step = step(fn);
        return step.yields(super.runAfterBoth(step.passOn(other), () -> step.perform(fn)));
    }

    @Override
    public CompletableFuture<Void> runAfterBothAsync(CompletionStage<?> other, Runnable fn) {
        return runAfterBothAsync(other, fn, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> runAfterBothAsync(CompletionStage<?> other, Runnable fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(super.runAfterBothAsync(step.passOn(other), () -> step.perform(fn), own(executor)));
    }

    @Override
    public <U> CompletableFuture<U> applyToEither(CompletionStage<? extends T> other, Function<? super T, U> fn) {
        StageFunction step = step(fn);
        return step.yields(super.applyToEither(step.passOn(other), value -> step.run(() -> fn.apply(value))));
    }

    @Override
    public <U> CompletableFuture<U> applyToEitherAsync(CompletionStage<? extends T> other, Function<? super T, U> fn) {
        return applyToEitherAsync(other, fn, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> applyToEitherAsync(
            CompletionStage<? extends T> other, Function<? super T, U> fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(
                super.applyToEitherAsync(step.passOn(other), value -> step.run(() -> fn.apply(value)), own(executor)));
    }

    @Override
    public CompletableFuture<Void> acceptEither(CompletionStage<? extends T> other, Consumer<? super T> fn) {
        StageFunction step = step(fn);
        return step.yields(super.acceptEither(step.passOn(other), value -> step.perform(() -> fn.accept(value))));
    }

    @Override
    public CompletableFuture<Void> acceptEitherAsync(CompletionStage<? extends T> other, Consumer<? super T> fn) {
        return acceptEitherAsync(other, fn, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> acceptEitherAsync(
            CompletionStage<? extends T> other, Consumer<? super T> fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(super.acceptEitherAsync(
                step.passOn(other), value -> step.perform(() -> fn.accept(value)), own(executor)));
    }

    @Override
    public CompletableFuture<Void> runAfterEither(CompletionStage<?> other, Runnable fn) {
        StageFunction step = step(fn);
        return step.yields(super.runAfterEither(step.passOn(other), () -> step.perform(fn)));
    }

    @Override
    public CompletableFuture<Void> runAfterEitherAsync(CompletionStage<?> other, Runnable fn) {
        return runAfterEitherAsync(other, fn, defaultExecutor());
    }

    @Override
    public CompletableFuture<Void> runAfterEitherAsync(CompletionStage<?> other, Runnable fn, Executor executor) {
        StageFunction step = queuedStep(fn);
        return step.yields(super.runAfterEitherAsync(step.passOn(other), () -> step.perform(fn), own(executor)));
    }

    @Override
    public <U> CompletableFuture<U> handle(BiFunction<? super T, Throwable, ? extends U> fn) {
        markRead();
        StageFunction step = step(fn);
        return step.yields(super.handle((value, failure) -> step.recover(failure, () -> fn.apply(value, failure))));
    }

    @Override
    public <U> CompletableFuture<U> handleAsync(BiFunction<? super T, Throwable, ? extends U> fn) {
        return handleAsync(fn, defaultExecutor());
    }

    @Override
    public <U> CompletableFuture<U> handleAsync(BiFunction<? super T, Throwable, ? extends U> fn, Executor executor) {
        markRead();
        StageFunction step = queuedStep(fn);
        return step.yields(super.handleAsync(
                (value, failure) -> step.recover(failure, () -> fn.apply(value, failure)), own(executor)));
    }

    @Override
    public CompletableFuture<T> whenComplete(BiConsumer<? super T, ? super Throwable> fn) {
        markRead();
        StageFunction step = step(fn);
        return step.yields(
                super.whenComplete((value, failure) -> step.observe(failure, () -> fn.accept(value, failure))));
    }

    @Override
    public CompletableFuture<T> whenCompleteAsync(BiConsumer<? super T, ? super Throwable> fn) {
        return whenCompleteAsync(fn, defaultExecutor());
    }

    @Override
    public CompletableFuture<T> whenCompleteAsync(BiConsumer<? super T, ? super Throwable> fn, Executor executor) {
        markRead();
        StageFunction step = queuedStep(fn);
        return step.yields(super.whenCompleteAsync(
                (value, failure) -> step.observe(failure, () -> fn.accept(value, failure)), own(executor)));
    }

    @Override
    public CompletableFuture<T> exceptionally(Function<Throwable, ? extends T> fn) {
        markRead();
        StageFunction step = step(fn);
        return step.yields(super.exceptionally(failure -> step.recover(failure, () -> fn.apply(failure))));
    }

    @Override
    public CompletableFuture<T> exceptionallyAsync(Function<Throwable, ? extends T> fn) {
        return exceptionallyAsync(fn, defaultExecutor());
    }

    @Override
    public CompletableFuture<T> exceptionallyAsync(Function<Throwable, ? extends T> fn, Executor executor) {
        markRead();
        StageFunction step = queuedStep(fn);
        return step.yields(
                super.exceptionallyAsync(failure -> step.recover(failure, () -> fn.apply(failure)), own(executor)));
    }

    @Override
    public CompletableFuture<T> exceptionallyCompose(Function<Throwable, ? extends CompletionStage<T>> fn) {
        markRead();
        StageFunction step = step(fn);
        return step.yields(
                super.exceptionallyCompose(failure -> step.passOn(step.recover(failure, () -> fn.apply(failure)))));
    }

    @Override
    public CompletableFuture<T> exceptionallyComposeAsync(Function<Throwable, ? extends CompletionStage<T>> fn) {
        return exceptionallyComposeAsync(fn, defaultExecutor());
    }

    @Override
    public CompletableFuture<T> exceptionallyComposeAsync(
            Function<Throwable, ? extends CompletionStage<T>> fn, Executor executor) {
        markRead();
        StageFunction step = queuedStep(fn);
        return step.yields(super.exceptionallyComposeAsync(
                failure -> step.passOn(step.recover(failure, () -> fn.apply(failure))), own(executor)));
    }
}
