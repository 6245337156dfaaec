package io.moduletest.time;

import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The steps by which a timeline ends with its test. */
final class TimelineEnding {

    private static final long CLOSING_TIMEOUT = TimeUnit.MILLISECONDS.toNanos(500);

    private final Timeline timeline;

    private final EndingWorkers leftovers = new EndingWorkers();

    private volatile @Nullable AssertionError abortion;

    /** An abortion that no test got to report, as it ended the start-up. */
    private volatile @Nullable AssertionError unreported;

    private volatile boolean stopped;

    private volatile boolean closed;

    TimelineEnding(Timeline timeline) {
        this.timeline = timeline;
    }

    /** Frees a test's thread that is blocked for good, and keeps the reason for the end of the test. */
    void abort(AssertionError reason, Thread blocked) {
        abortion = reason;
        leftovers.add(timeline.dispatcher.endWorkers());
        blocked.interrupt();
    }

    private @Nullable AssertionError takeAbortion() {
        AssertionError reason = abortion;
        abortion = null;
        if (reason != null) {
            Thread.interrupted();
        }
        return reason;
    }

    void verify() {
        AssertionError reason = takeAbortion();
        BackgroundTaskException failure = timeline.failures.takeRest();
        if (reason != null) {
            if (failure == null) {
                throw reason;
            }
            failure.addSuppressed(reason);
        }
        if (failure != null) {
            throw failure;
        }
    }

    /** Drops queued work and ends the parked tasks. Code that runs as the context closes can still use the timeline. */
    void stop() {
        if (!stopped) {
            unreported = takeAbortion();
        }
        stopped = true;
        List<Task> dropped;
        synchronized (timeline.agenda) {
            leftovers.add(timeline.dispatcher.endWorkers());
            dropped = timeline.agenda.due();
            dropped.forEach(timeline.agenda::cancel);
            timeline.requests.forget();
        }
        for (Task task : dropped) {
            // Another thread may be waiting for it.
            if ((task.job != null ? task.job : task.body) instanceof Future<?> future) {
                future.cancel(false);
            }
        }
        leftovers.awaitBriefly();
    }

    void close() {
        closed = true;
        stop();
        // One that came while the context closed is no failure of the test, but its interrupt must not linger.
        takeAbortion();
        AssertionError reason = unreported;
        unreported = null;
        leftovers.awaitEnd();
        timeline.failures.takeRest();
        timeline.guests.clear();
        if (reason != null) {
            throw reason;
        }
    }

    /** How long the application's code may wait for nothing. Once the test is over, its work was probably dropped. */
    long idleTimeout() {
        return stopped && !timeline.outside.isBusy()
                ? Math.min(timeline.timeout(), CLOSING_TIMEOUT)
                : timeline.timeout();
    }

    boolean isStopped() {
        return stopped;
    }

    boolean isClosed() {
        return closed;
    }
}
