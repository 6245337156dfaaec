package io.moduletest.time.concurrent;

import io.moduletest.time.core.Agenda;
import io.moduletest.time.core.Task;
import io.moduletest.time.core.TimelineThread;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The future of a submitted or scheduled task. Waiting for it is virtual wherever the call is written. */
final class TimelineFuture<V extends @Nullable Object> extends FutureTask<V> implements RunnableScheduledFuture<V> {

    private final TimelineExecutor executor;

    private final Submission submission;

    /** Positive for a fixed rate, negative for a fixed delay, and zero for a single run. */
    private final long period;

    private volatile long due;

    TimelineFuture(Callable<V> callable, TimelineExecutor executor, Submission submission, long due, long period) {
        super(callable);
        this.executor = executor;
        this.submission = submission;
        this.due = due;
        this.period = period;
        UnreadFailures.watch(this, submission.declared());
    }

    @Override
    public void run() {
        TimelineThread me = TimelineThread.background();
        Task own = me == null ? null : me.task;
        if (period == 0) {
            super.run();
        } else if (runAndReset() && own != null) {
            due = period > 0 ? Agenda.plus(due, period) : executor.timeline.agenda.after(-period);
            if (executor.isShutdown() && !executor.getContinueExistingPeriodicTasksAfterShutdownPolicy()) {
                cancel(false);
            } else {
                own.again = due;
            }
        }
    }

    @Override
    protected void setException(Throwable failure) {
        if (!executor.timeline.redirects) {
            // Else the patch in the superclass does this.
            UnreadFailures.failed(this, failure);
        }
        super.setException(failure);
    }

    @Override
    public V get() throws InterruptedException, ExecutionException {
        UnreadFailures.read(this);
        Futures.await(this);
        return super.get();
    }

    @Override
    public V get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        UnreadFailures.read(this);
        Futures.await(this, unit.toNanos(timeout));
        return super.get(timeout, unit);
    }

    /** Overrides the method that {@code Future} has from Java 19 on. */
    @SuppressWarnings({"MissingOverride", "EffectivelyPrivate"})
    public Throwable exceptionNow() {
        return Futures.failureOf(this);
    }

    @Override
    public boolean isPeriodic() {
        return period != 0;
    }

    @Override
    public long getDelay(TimeUnit unit) {
        return unit.convert(due - executor.timeline.agenda.now(), TimeUnit.NANOSECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
        return Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
    }

    @Override
    public String toString() {
        return submission.origin().toString();
    }
}
