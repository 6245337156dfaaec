package io.moduletest.time;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Carries out the waits and sleeps of the test's thread, by driving the timeline one instant at a time. */
final class TestWaits {

    /** The real time that a test gives, in all, to threads that are busy while virtual work is waiting too. */
    private static final long FOR_BUSY_THREADS = TimeUnit.SECONDS.toNanos(1);

    /** The real time that a time-out is held back in case a thread that does not show is about to end the wait. */
    private static final long BEFORE_TIME_OUT = TimeUnit.MILLISECONDS.toNanos(200);

    /** The same, for all the waits of a test. */
    private static final long BEFORE_ALL_TIME_OUTS = TimeUnit.MILLISECONDS.toNanos(600);

    private final Timeline timeline;

    private final AtomicLong spentOnBusyThreads = new AtomicLong();

    private final AtomicLong spentBeforeTimeOuts = new AtomicLong();

    private final AtomicInteger idleWaits = new AtomicInteger();

    TestWaits(Timeline timeline) {
        this.timeline = timeline;
    }

    /** Tells whether the wait got what it waited for. */
    boolean await(Wait wait, Object purpose) throws InterruptedException {
        long deadline = timeline.agenda.after(wait.nanos);
        RunLimit drive = wait.kind == Wait.Kind.SLEEP && deadline != Agenda.NEVER
                ? RunLimit.bounded(purpose, timeline.maxTasks)
                : RunLimit.openEnded(purpose, timeline.maxTasks);
        if (awaitResponses(wait)) {
            return true;
        }
        RealTimeWait inAll = new RealTimeWait();
        RealTimeWait idle = new RealTimeWait();
        long steps = timeline.dispatcher.steps();
        timeline.driver.run(drive.to(timeline.agenda.now()));
        while (!wait.attempt()) {
            long now = timeline.agenda.now();
            if (now >= deadline) {
                countIdleWait(purpose);
                return false;
            }
            if (steps != timeline.dispatcher.steps()) {
                steps = timeline.dispatcher.steps();
                idle.renew();
            }
            long next = Math.min(timeline.nextDue(), deadline);
            if (next == Agenda.NEVER) {
                idle.pause();
                if (idle.spent()
                        > (wait.kind == Wait.Kind.LIBRARY_FUTURE
                                ? timeline.timeout()
                                : timeline.ending.idleTimeout())) {
                    throw StuckErrors.noProgress(timeline, purpose);
                }
                next = now;
            } else if (next > now && pauseForOtherThreads(wait, next == deadline, inAll)) {
                next = now;
            } else if (wait.kind == Wait.Kind.SLEEP && deadline != Agenda.NEVER) {
                next = deadline;
            }
            timeline.driver.run(drive.to(next));
        }
        idleWaits.set(0);
        return true;
    }

    /** If a response is all that the wait needs, it was a wait for I/O, and no queued work starts. */
    private boolean awaitResponses(Wait wait) throws InterruptedException {
        RealTimeWait patience = new RealTimeWait();
        while (timeline.requests.holdTasks() && !wait.attempt()) {
            patience.pause();
            if (patience.spent() > timeline.timeout() / 2) {
                timeline.requests.releaseTasks();
            }
        }
        return wait.attempt();
    }

    /** Pauses, and returns true, if time had better not move yet. */
    private boolean pauseForOtherThreads(Wait wait, boolean timingOut, RealTimeWait inAll) throws InterruptedException {
        boolean closed = wait.kind == Wait.Kind.QUEUED_WORK && !timeline.hasOpenWaits();
        if (closed || inAll.spent() >= wait.nanos || timeline.ending.isStopped()) {
            return false;
        }
        if (wait.kind == Wait.Kind.LIBRARY_FUTURE || timeline.outside.isBusy()) {
            boolean onlyHope = wait.kind != Wait.Kind.SLEEP && !timeline.hasOneOffs();
            if (spentOnBusyThreads.get() < (onlyHope ? timeline.timeout() : FOR_BUSY_THREADS)) {
                spentOnBusyThreads.addAndGet(inAll.pause());
                return true;
            }
        } else {
            spentOnBusyThreads.set(0);
        }
        if (timingOut
                && wait.kind != Wait.Kind.SLEEP
                && wait.kind != Wait.Kind.QUEUED_WORK
                && inAll.spent() < BEFORE_TIME_OUT
                && spentBeforeTimeOuts.get() < BEFORE_ALL_TIME_OUTS) {
            spentBeforeTimeOuts.addAndGet(inAll.pause());
            return true;
        }
        // A thread that has just finished may have ended the wait since it was last tried.
        return wait.attempt();
    }

    /** A loop that polls for something that never comes would otherwise go round for ever, in no real time. */
    private void countIdleWait(Object purpose) {
        if (idleWaits.incrementAndGet() > timeline.maxTasks) {
            idleWaits.set(0);
            throw StuckErrors.outOfTasks(
                    timeline,
                    purpose,
                    "comes after " + timeline.maxTasks + " sleeps and time-outs in a row. Does a loop poll for ever?");
        }
    }

    /** Shows that the test is getting on. */
    void noteProgress() {
        idleWaits.set(0);
    }
}
