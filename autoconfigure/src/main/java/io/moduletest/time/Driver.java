package io.moduletest.time;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/** Lets the timeline run on behalf of one thread at a time, and sees to it that the run ends. */
final class Driver {

    /** How long a thread may take to show that it has been unparked. */
    private static final long WAKE_UP = TimeUnit.MILLISECONDS.toNanos(2);

    /** After so many tasks that did not wake it, a blocked worker no longer slows each further one down. */
    private static final int MOST_LINGERS = 250;

    private final Timeline timeline;

    private final Dispatcher dispatcher;

    private final RequestsInFlight requests;

    private final ReentrantLock driving = new ReentrantLock();

    /** Guarded by {@link #driving}. */
    private int lingers;

    /** Guarded by {@link #driving}. */
    private final Sighting sighting = new Sighting();

    Driver(Timeline timeline, Dispatcher dispatcher, RequestsInFlight requests) {
        this.timeline = timeline;
        this.dispatcher = dispatcher;
        this.requests = requests;
    }

    boolean isDriving() {
        return driving.isLocked();
    }

    void run(RunLimit drive) throws InterruptedException {
        // Whoever drives now is bounded by the same limits, so this wait ends.
        driving.lockInterruptibly();
        try {
            dispatcher.follow(drive);
            supervise(drive);
        } finally {
            dispatcher.follow(null);
            driving.unlock();
        }
    }

    private void supervise(RunLimit drive) throws InterruptedException {
        RealTimeWait patience = new RealTimeWait();
        long progress = -1;
        while (true) {
            Dispatcher.State state = isAtRest() ? dispatcher.dispatch(drive) : Dispatcher.State.RUNNING;
            if (state == Dispatcher.State.ARRIVED) {
                return;
            }
            if (state == Dispatcher.State.OUT_OF_TASKS) {
                throw StuckErrors.outOfTasks(timeline, drive.purpose, drive.excess());
            }
            patience.pause();
            long steps = dispatcher.steps();
            if (progress != steps + requests.landed()) {
                progress = steps + requests.landed();
                patience.renew();
            } else if (patience.spent() > timeline.timeout()) {
                throw StuckErrors.noProgress(timeline, drive.purpose);
            } else if (state == Dispatcher.State.RUNNING) {
                setAsideIfBlocked(steps, patience.spent());
            } else if (patience.spent() > timeline.timeout() / 2) {
                requests.releaseTasks();
            }
        }
    }

    /** Whether no task is running, not even one that was blocked and has just been woken. */
    private boolean isAtRest() throws InterruptedException {
        if (dispatcher.running() != null) {
            return false;
        }
        Map<Worker, Blockage> blocked = dispatcher.blocked();
        if (blocked.isEmpty()) {
            lingers = 0;
            return true;
        }
        if (!blocked.values().stream().allMatch(Blockage::isOnLock) && lingers++ < MOST_LINGERS) {
            RealTimeWait.linger(WAKE_UP);
        }
        for (Map.Entry<Worker, Blockage> entry : blocked.entrySet()) {
            if (!entry.getValue().persists(entry.getKey(), timeline)) {
                lingers = 0;
                dispatcher.reinstate(entry.getKey());
                return false;
            }
        }
        return true;
    }

    private void setAsideIfBlocked(long steps, long quietFor) {
        Worker worker = dispatcher.running();
        if (worker == null || quietFor < WAKE_UP || requests.anyInFlight()) {
            return;
        }
        Blockage blockage = Blockage.of(worker, timeline);
        long landed = requests.landed();
        // A response starts the count anew, since the task may be waiting for its client's next attempt.
        if (sighting.confirms(blockage, steps + landed)
                && blockage != null
                && (blockage.isOnLock() || quietFor > timeline.timeout() / 2 || timeline.isQuietSince(landed))) {
            dispatcher.setAside(worker, blockage, steps);
        }
    }
}
