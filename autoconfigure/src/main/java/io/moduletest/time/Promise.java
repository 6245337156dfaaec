package io.moduletest.time;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The {@code CompletableFuture} of a task on the timeline, and of every stage that depends on it. Waiting for it is
 * virtual wherever the call is written, and it knows whether anybody has looked at its failure.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class Promise<T> extends CompletableFuture<T> {

    private final Timeline timeline;

    private final Origin origin;

    private final Receipt receipt;

    private final AtomicInteger stages = new AtomicInteger();

    private volatile @Nullable Future<?> work;

    /** Whether a task on the timeline completes it directly. Any other may depend on real threads. */
    private volatile boolean queued;

    Promise(Timeline timeline, Origin origin) {
        this(timeline, origin, new Receipt(null));
    }

    private Promise(Timeline timeline, Origin origin, Receipt receipt) {
        this.timeline = timeline;
        this.origin = origin;
        this.receipt = receipt;
    }

    /** A promise for all of the parts. Reading it counts as reading them. */
    static Promise<Void> combining(List<Promise<?>> parts, int dependentsEach) {
        Promise<Void> all = new Promise<>(parts.get(0).timeline, parts.get(0).origin);
        all.receipt.combines(parts.stream().map(part -> part.receipt).toList());
        parts.forEach(part -> part.stages.addAndGet(dependentsEach));
        return all;
    }

    /** Completes it with the outcome of its task. A failure fails the test unless somebody reads it. */
    @SuppressWarnings("NullAway") // A task may yield null, whatever T is.
    void settle(@Nullable T value, @Nullable Throwable failure) {
        if (failure == null) {
            complete(value);
            return;
        }
        // Libraries' allOf and anyOf depend on it without making a stage, and take the failure along.
        if (getNumberOfDependents() > stages.get()) {
            markRead();
        }
        if (!isDone() && !(failure instanceof CancellationException)) {
            timeline.failures.inFuture(origin, failure, receipt::isRead);
        }
        completeExceptionally(failure);
    }

    /** Like {@code whenComplete}, but does not count as reading. */
    void afterwards(BiConsumer<? super T, ? super @Nullable Throwable> action) {
        super.whenComplete(action);
    }

    /** Cancelling the promise cancels this. */
    void standsFor(Future<?> future) {
        work = future;
    }

    /** Hands its task to an executor, and notes whether that put it on the timeline. */
    void submit(Runnable submission) {
        long before = timeline.submissions();
        submission.run();
        queued = timeline.submissions() != before;
    }

    boolean isRead() {
        return receipt.isRead();
    }

    Wait.Kind kind() {
        return queued ? Wait.Kind.QUEUED_WORK : Wait.Kind.FUTURE;
    }

    Object subject() {
        return origin;
    }

    void markRead() {
        receipt.markRead();
    }

    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        stages.incrementAndGet();
        return new Promise<>(timeline, origin, new Receipt(receipt));
    }

    @Override
    public Executor defaultExecutor() {
        Timeline current = timeline.isOpen() ? timeline : Timeline.current();
        return current != null && current.redirects() ? Pools.common(current) : super.defaultExecutor();
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        boolean cancelled = super.cancel(mayInterruptIfRunning);
        Future<?> future = work;
        if (cancelled && future != null) {
            future.cancel(mayInterruptIfRunning);
        }
        return cancelled;
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        markRead();
        Futures.await(this);
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        markRead();
        Futures.await(this, unit.toNanos(timeout));
        return super.get(timeout, unit);
    }

    @Override
    public T join() {
        markRead();
        Futures.awaitUninterruptibly(this);
        return super.join();
    }

    @Override
    public T getNow(T valueIfAbsent) {
        if (isDone()) {
            markRead();
        }
        return super.getNow(valueIfAbsent);
    }

    @Override
    public boolean isCompletedExceptionally() {
        if (isDone()) {
            markRead();
        }
        return super.isCompletedExceptionally();
    }

    /** Overrides the method that {@code Future} has from Java 19 on. */
    @SuppressWarnings({"MissingOverride", "EffectivelyPrivate"})
    public Throwable exceptionNow() {
        return Futures.failureOf(this);
    }

    /** The JDK calls this on a stage that another one is composed or combined with. */
    @Override
    public CompletableFuture<T> toCompletableFuture() {
        return read(this);
    }

    @Override
    public CompletionStage<T> minimalCompletionStage() {
        return read(super.minimalCompletionStage());
    }

    @Override
    public <U> CompletableFuture<U> thenApply(Function<? super T, ? extends U> fn) {
        Step step = new Step(timeline, origin, fn);
        return step.yields(super.thenApply(value -> step.run(() -> fn.apply(value))));
    }

    @Override
    public CompletableFuture<Void> thenAccept(Consumer<? super T> fn) {
        Step step = new Step(timeline, origin, fn);
        return step.yields(super.thenAccept(value -> step.perform(() -> fn.accept(value))));
    }

    @Override
    public CompletableFuture<Void> thenRun(Runnable fn) {
        Step step = new Step(timeline, origin, fn);
        return step.yields(super.thenRun(() -> step.perform(fn)));
    }

    @Override
    public <U> CompletableFuture<U> thenCompose(Function<? super T, ? extends CompletionStage<U>> fn) {
        Step step = new Step(timeline, origin, fn);
        return step.yields(super.thenCompose(value -> step.run(() -> fn.apply(value))));
    }

    @Override
    public <U, V> CompletableFuture<V> thenCombine(
            CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> fn) {
        Step step = new Step(timeline, origin, fn);
        return step.yields(super.thenCombine(other, (first, second) -> step.run(() -> fn.apply(first, second))));
    }

    @Override
    public <U> CompletableFuture<U> thenComposeAsync(
            Function<? super T, ? extends CompletionStage<U>> fn, Executor executor) {
        Step step = new Step(timeline, origin, fn);
        return step.yields(super.thenComposeAsync(value -> step.run(() -> fn.apply(value)), executor));
    }

    @Override
    public <U> CompletableFuture<U> handle(BiFunction<? super T, Throwable, ? extends U> fn) {
        return read(super.handle(fn));
    }

    @Override
    public <U> CompletableFuture<U> handleAsync(BiFunction<? super T, Throwable, ? extends U> fn) {
        return read(super.handleAsync(fn));
    }

    @Override
    public <U> CompletableFuture<U> handleAsync(BiFunction<? super T, Throwable, ? extends U> fn, Executor executor) {
        return read(super.handleAsync(fn, executor));
    }

    @Override
    public CompletableFuture<T> whenComplete(BiConsumer<? super T, ? super Throwable> fn) {
        return read(super.whenComplete(fn));
    }

    @Override
    public CompletableFuture<T> whenCompleteAsync(BiConsumer<? super T, ? super Throwable> fn) {
        return read(super.whenCompleteAsync(fn));
    }

    @Override
    public CompletableFuture<T> whenCompleteAsync(BiConsumer<? super T, ? super Throwable> fn, Executor executor) {
        return read(super.whenCompleteAsync(fn, executor));
    }

    @Override
    public CompletableFuture<T> exceptionally(Function<Throwable, ? extends T> fn) {
        return read(super.exceptionally(fn));
    }

    @Override
    public CompletableFuture<T> exceptionallyAsync(Function<Throwable, ? extends T> fn) {
        return read(super.exceptionallyAsync(fn));
    }

    @Override
    public CompletableFuture<T> exceptionallyAsync(Function<Throwable, ? extends T> fn, Executor executor) {
        return read(super.exceptionallyAsync(fn, executor));
    }

    @Override
    public CompletableFuture<T> exceptionallyCompose(Function<Throwable, ? extends CompletionStage<T>> fn) {
        return read(super.exceptionallyCompose(fn));
    }

    @Override
    public CompletableFuture<T> exceptionallyComposeAsync(Function<Throwable, ? extends CompletionStage<T>> fn) {
        return read(super.exceptionallyComposeAsync(fn));
    }

    @Override
    public CompletableFuture<T> exceptionallyComposeAsync(
            Function<Throwable, ? extends CompletionStage<T>> fn, Executor executor) {
        return read(super.exceptionallyComposeAsync(fn, executor));
    }

    private <S> S read(S stage) {
        markRead();
        return stage;
    }
}
