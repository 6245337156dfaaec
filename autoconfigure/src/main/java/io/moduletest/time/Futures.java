package io.moduletest.time;

import io.moduletest.support.Unchecked;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.springframework.util.ClassUtils;

/** Waits for futures in virtual time. */
final class Futures {

    private Futures() {}

    /**
     * Whether {@code isDone()} is sure to turn true by itself, and is safe to ask under the timeline's lock. A mock has
     * only {@code get()} stubbed, and other futures may do their work in it.
     */
    static boolean isWatchable(Future<?> future) {
        return future instanceof TimelineFuture
                || future instanceof Promise
                || ((future instanceof CompletableFuture || future instanceof FutureTask || isGuavas(future))
                        && !isMock(future));
    }

    /** By the end of the name, since many libraries carry a relocated copy of Guava. */
    private static boolean isGuavas(Future<?> future) {
        return ClassUtils.getAllInterfacesAsSet(future).stream()
                .anyMatch(type -> type.getName().endsWith("common.util.concurrent.ListenableFuture"));
    }

    static boolean isMock(Object candidate) {
        try {
            return Mockito.mockingDetails(candidate).isMock();
        } catch (IllegalStateException noMockMaker) {
            // Mockito cannot start without an agent, and then there are no mocks.
            return false;
        }
    }

    static Wait waitFor(Future<?> future, long nanos) {
        if (future instanceof TimelineForkJoinPool.Submitted<?> submitted
                && submitted.future instanceof TimelineFuture<?> job) {
            job.markRead();
            return waitFor(job, nanos);
        }
        if (future instanceof TimelineFuture<?> job) {
            return Wait.of(Wait.Kind.QUEUED_WORK, job, job::isDone, nanos);
        }
        if (future instanceof Promise<?> promise) {
            return Wait.of(promise.kind(), promise.subject(), promise::isDone, nanos);
        }
        Class<?> type = future.getClass();
        boolean plain = type == CompletableFuture.class || future instanceof FutureTask;
        return Wait.of(
                plain ? Wait.Kind.FUTURE : Wait.Kind.LIBRARY_FUTURE, "a " + type.getName(), future::isDone, nanos);
    }

    /** Returns when the future is done, or at once on a thread whose waits are real. */
    static void await(Future<?> future) throws InterruptedException {
        Timeline timeline = future.isDone() ? null : Timeline.forWaiting();
        if (timeline != null) {
            timeline.await(waitFor(future, Agenda.NEVER));
        } else {
            awaitAsHelper(future);
        }
    }

    static void await(Future<?> future, long nanos) throws InterruptedException, TimeoutException {
        Timeline timeline = future.isDone() ? null : Timeline.forWaiting();
        if (timeline != null && !timeline.await(waitFor(future, nanos))) {
            throw new TimeoutException();
        }
    }

    static void awaitUninterruptibly(Future<?> future) {
        Timeline timeline = future.isDone() ? null : Timeline.forWaiting();
        if (timeline != null) {
            timeline.awaitUninterruptibly(waitFor(future, Agenda.NEVER));
            return;
        }
        try {
            awaitAsHelper(future);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    /** A thread that answers a request cannot drive the timeline, and the test's thread may be waiting for it. */
    private static void awaitAsHelper(Future<?> future) throws InterruptedException {
        Timeline timeline = future.isDone() ? null : Timeline.current();
        if (timeline != null) {
            timeline.requests.releaseTasks();
            RealTimeWait patience = new RealTimeWait();
            while (!future.isDone()) {
                patience.pause();
                if (patience.spent() > timeline.timeout()) {
                    throw StuckErrors.noProgress(
                            timeline,
                            "The thread " + Thread.currentThread().getName() + ", " + waitFor(future, 0) + ",");
                }
            }
        }
    }

    /** The value of a future that is done; its cause is thrown as it is. */
    static <T extends @Nullable Object> T valueOf(Future<T> future) {
        try {
            return future.get();
        } catch (ExecutionException ex) {
            throw Unchecked.rethrow(ex.getCause() != null ? ex.getCause() : ex);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while reading " + future, ex);
        }
    }

    /** What {@code Future.exceptionNow()} does from Java 19 on. */
    static Throwable failureOf(Future<?> future) {
        if (!future.isDone() || future.isCancelled()) {
            throw new IllegalStateException(future.isDone() ? "Task was cancelled" : "Task has not completed");
        }
        try {
            valueOf(future);
        } catch (Throwable failure) {
            return failure;
        }
        throw new IllegalStateException("Task completed with a result");
    }
}
