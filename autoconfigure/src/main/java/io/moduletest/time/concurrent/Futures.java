package io.moduletest.time.concurrent;

import io.moduletest.support.Integrations;
import io.moduletest.support.RealTimeWait;
import io.moduletest.support.Unchecked;
import io.moduletest.time.TimeRules;
import io.moduletest.time.core.Agenda;
import io.moduletest.time.core.StuckErrors;
import io.moduletest.time.core.Timeline;
import io.moduletest.time.core.TimelineThread;
import io.moduletest.time.core.Wait;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;

/** Waits for futures in virtual time. */
@API(status = API.Status.INTERNAL)
public final class Futures {

    private Futures() {}

    /**
     * Whether {@code isDone()} is sure to turn true by itself, and is safe to ask under the timeline's lock. A mock has
     * only {@code get()} stubbed, and other futures may do their work in it.
     */
    public static boolean isWatchable(Future<?> future) {
        return future instanceof TimelineFuture
                || future instanceof Promise
                || ((future instanceof CompletableFuture
                                || future instanceof FutureTask
                                || Integrations.any(TimeRules.class, library -> library.isWatchable(future)))
                        && !isMock(future));
    }

    public static boolean isMock(Object candidate) {
        try {
            return Mockito.mockingDetails(candidate).isMock();
        } catch (IllegalStateException noMockMaker) {
            // Mockito cannot start without an agent, and then there are no mocks.
            return false;
        }
    }

    public static Wait waitFor(Future<?> future, long nanos) {
        Promises.Followed followed = Promises.followed(future);
        Object subject = followed != null
                ? followed.origin()
                : future instanceof TimelineFuture
                        ? future
                        : future instanceof Promise<?> promise
                                ? promise.origin
                                : "a " + future.getClass().getName();
        return Wait.until(future::isDone, subject, nanos);
    }

    public static void await(Future<?> future) throws InterruptedException {
        if (!future.isDone() && Timeline.current() != null) {
            await(waitFor(future, Agenda.NEVER));
        }
    }

    public static void await(Future<?> future, long nanos) throws InterruptedException, TimeoutException {
        if (!future.isDone() && !await(waitFor(future, nanos))) {
            throw new TimeoutException();
        }
    }

    public static void awaitUninterruptibly(Future<?> future) {
        TimelineThread me = future.isDone() ? null : TimelineThread.current();
        try {
            if (me != null) {
                me.waits.awaitUninterruptibly(waitFor(future, Agenda.NEVER));
            } else {
                await(future);
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    /** Tells whether the condition came true. On a thread that is none of a timeline's, the time-out is real. */
    public static boolean await(Wait wait) throws InterruptedException {
        TimelineThread me = TimelineThread.current();
        if (me != null) {
            return me.waits.await(wait);
        }
        // It may be answering a request, and the test's thread may be waiting for that.
        Timeline timeline = Timeline.current();
        if (timeline != null) {
            timeline.requests.releaseTasks();
        }
        RealTimeWait patience = new RealTimeWait();
        while (!wait.isOver() && patience.spent() < wait.nanos) {
            patience.pause();
            if (timeline != null && patience.spent() > timeline.timeout()) {
                throw StuckErrors.noProgress(
                        timeline, "The thread " + Thread.currentThread().getName() + ", " + wait + ",");
            }
        }
        return wait.isOver();
    }

    /** The value of a future that is done; its cause is thrown as it is. */
    public static <T extends @Nullable Object> T valueOf(Future<T> future) {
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
