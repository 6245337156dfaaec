package io.moduletest.time.concurrent;

import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.Timeline;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The {@code CompletableFuture} of a task on the timeline, and of every stage that depends on it. Waiting for it is
 * virtual wherever the call is written, and it knows whether anybody has looked at its failure.
 */
@SuppressWarnings("FutureReturnValueIgnored")
@API(status = API.Status.INTERNAL)
public final class Promise<T> extends WatchedStage<T> {

    private volatile @Nullable Future<?> work;

    Promise(Timeline timeline, TaskOrigin origin) {
        super(timeline, origin);
    }

    /** A promise for all of the parts. Reading it counts as reading them. */
    static Promise<Void> combining(List<Promise<?>> parts, int dependentsEach) {
        Promise<Void> all = new Promise<>(parts.get(0).timeline, parts.get(0).origin);
        parts.forEach(part -> part.passesTo(all.receipt, dependentsEach));
        return all;
    }

    /** Completes it with the outcome of its task. A failure fails the test unless somebody reads it. */
    @SuppressWarnings("NullAway") // A task may yield null, whatever T is.
    void settle(@Nullable T value, @Nullable Throwable failure) {
        if (failure == null) {
            complete(value);
            return;
        }
        if (hasUnknownDependents()) {
            markRead();
        }
        if (!isDone() && !(failure instanceof CancellationException)) {
            timeline.failures.inFuture(origin, failure, receipt::isRead);
        }
        completeExceptionally(failure);
    }

    /** Cancelling the promise cancels this. */
    void standsFor(Future<?> future) {
        work = future;
    }

    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        Promise<U> stage = new Promise<>(timeline, origin);
        passesTo(stage.receipt, 1);
        return stage;
    }

    @Override
    public Executor defaultExecutor() {
        Timeline current = timeline.isOpen() ? timeline : Timeline.current();
        return current != null && current.redirects ? TimelineExecutor.common(current) : super.defaultExecutor();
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

    private <S> S read(S stage) {
        markRead();
        return stage;
    }
}
