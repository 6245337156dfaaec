package io.moduletest.time;

import io.moduletest.scope.TestScope;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.LogFactory;

/**
 * Drives the timeline for a test's thread that is blocked at a call that is not redirected. Where the wait has a real
 * time-out, or may be for I/O, virtual time only keeps pace with real time.
 */
final class Rescue implements Runnable {

    /** How long the thread gets to wake up before time moves again. */
    private static final long WAKE_UP = TimeUnit.MILLISECONDS.toNanos(10);

    /** Until then time moves only to a task's due time, so that a short wait leaves the clock at a known instant. */
    private static final long SMOOTH_AFTER = TimeUnit.MILLISECONDS.toNanos(500);

    /** A tool that polls is now and then caught awake. */
    private static final int MOST_MISSES = 5;

    private static final int CAREFUL_STEPS = 100;

    private final Timeline timeline;

    private final Thread thread;

    private final Blockage blockage;

    Rescue(Timeline timeline, Thread thread, Blockage blockage) {
        this.timeline = timeline;
        this.thread = thread;
        this.blockage = blockage;
    }

    @Override
    public void run() {
        try (TestScope.Binding binding = timeline.scope.assist()) {
            try {
                drive();
            } catch (AssertionError stuck) {
                abort(stuck);
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    private void abort(AssertionError stuck) throws InterruptedException {
        if (isBlocked()) {
            timeline.ending.abort(stuck, thread);
            RealTimeWait patience = new RealTimeWait();
            while (isBlocked() && patience.spent() < timeline.timeout()) {
                patience.pause();
            }
            if (isBlocked()) {
                // Nothing ends a wait that ignores interrupts, so the log is the only way to tell.
                LogFactory.getLog(Flusher.class).error(stuck.getMessage());
            }
        }
    }

    private void drive() throws InterruptedException {
        RunLimit drive = RunLimit.openEnded("The wait at " + blockage.place(), timeline.maxTasks);
        boolean paced = blockage.timed() || blockage.cause() == Blockage.Cause.LIBRARY;
        boolean mayReadClock = blockage.timed()
                && (blockage.cause() == Blockage.Cause.TOOL || blockage.cause() == Blockage.Cause.OWN_CODE);
        int steps = 0;
        long start = timeline.agenda.now();
        RealTimeWait elapsed = new RealTimeWait();
        long landed = timeline.requests.landed();
        long quietFrom = 0;
        for (int misses = 0; misses <= MOST_MISSES && timeline.isOpen(); elapsed.pause()) {
            if (!isBlocked()) {
                misses += blockage.cause() == Blockage.Cause.TOOL ? 1 : MOST_MISSES + 1;
                continue;
            }
            misses = 0;
            long limit =
                    blockage.cause() == Blockage.Cause.OWN_CODE ? timeline.ending.idleTimeout() : timeline.timeout();
            if (!blockage.timed() && elapsed.spent() > limit) {
                throw StuckErrors.noProgress(timeline, drive.purpose);
            }
            long now = timeline.agenda.now();
            long next = timeline.nextDue();
            long pace = Agenda.plus(start, elapsed.spent());
            // The thread may be waiting for a response, or for the client's next attempt.
            if (timeline.requests.anyInFlight() || timeline.requests.landed() != landed) {
                landed = timeline.requests.landed();
                quietFrom = elapsed.spent() + Blockage.Cause.REACTOR.delay;
            }
            boolean mayJump = (blockage.cause() == Blockage.Cause.BUSY ? timeline.hasOneOffs() : !paced)
                    && next != Agenda.NEVER
                    && (blockage.isOnLock() || (elapsed.spent() >= quietFrom && timeline.isQuietSince(landed)));
            if (next <= Math.max(now, pace) || mayJump) {
                boolean likelyToWake = timeline.hasOneOffs() && steps++ < CAREFUL_STEPS;
                timeline.driver.run(drive.to(next));
                landed = timeline.requests.landed();
                RealTimeWait.linger(likelyToWake ? WAKE_UP : 0);
            } else if (mayReadClock && elapsed.spent() > SMOOTH_AFTER) {
                timeline.driver.run(drive.to(pace));
            } else if (!timeline.dispatcher.blocked().isEmpty()) {
                timeline.driver.run(drive.to(now));
            }
        }
    }

    private boolean isBlocked() {
        return blockage.equals(
                blockage.cause() == Blockage.Cause.BUSY
                        ? BusyThread.loopOf(thread, timeline)
                        : Blockage.of(thread, timeline));
    }
}
