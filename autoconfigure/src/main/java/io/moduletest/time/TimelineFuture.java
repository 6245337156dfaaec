package io.moduletest.time;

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

    private final Timeline timeline;

    private final Submission submission;

    /** Positive for a fixed rate, negative for a fixed delay, and zero for a single run. */
    private final long period;

    private final FailureReadFlag receipt = new FailureReadFlag();

    private volatile long due;

    private volatile @Nullable Task task;

    TimelineFuture(Callable<V> callable, Timeline timeline, Submission submission, long due, long period) {
        super(callable);
        this.timeline = timeline;
        this.submission = submission;
        this.due = due;
        this.period = period;
    }

    void runsAs(Task queued) {
        task = queued;
        queued.job = this;
    }

    @Override
    public void run() {
        Task own = task;
        if (period == 0) {
            super.run();
        } else if (runAndReset() && own != null) {
            if (own.lane.repeats()) {
                due = period > 0 ? Agenda.plus(due, period) : timeline.agenda.after(-period);
                own.repeatAt = due;
            } else {
                cancel(false);
            }
        }
    }

    @Override
    protected void setException(Throwable failure) {
        Task own = task;
        // A cancelled task that fails on its interrupt has done as it was told.
        if (isCancelled() || !submission.declared()) {
            if (own != null) {
                own.failure = null;
            }
            if (!isCancelled()) {
                timeline.failures.inFuture(submission.origin(), failure, receipt::isRead);
            }
        }
        super.setException(failure);
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        boolean cancelled = super.cancel(mayInterruptIfRunning);
        Task own = task;
        if (cancelled && own != null) {
            synchronized (timeline.agenda) {
                timeline.agenda.cancel(own);
            }
        }
        return cancelled;
    }

    @Override
    public V get() throws InterruptedException, ExecutionException {
        markRead();
        Futures.await(this);
        return super.get();
    }

    @Override
    public V get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        markRead();
        Futures.await(this, unit.toNanos(timeout));
        return super.get(timeout, unit);
    }

    /** Overrides the method that {@code Future} has from Java 19 on. */
    @SuppressWarnings({"MissingOverride", "EffectivelyPrivate"})
    public Throwable exceptionNow() {
        return Futures.failureOf(this);
    }

    void markRead() {
        receipt.markRead();
    }

    @Override
    public boolean isPeriodic() {
        return period != 0;
    }

    @Override
    public long getDelay(TimeUnit unit) {
        return unit.convert(due - timeline.agenda.now(), TimeUnit.NANOSECONDS);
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
