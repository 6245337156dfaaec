package io.moduletest.time;

import io.moduletest.support.DaemonThreads;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Notices a test's thread that blocks at a call that is not redirected, and starts a {@link Rescue} for it. One thread
 * watches all the tests, and ends soon after the last one.
 */
final class Watchdog implements Runnable {

    private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(10);

    private static final int IDLE_ROUNDS = 30;

    /** Guarded by the class. */
    private static final Map<Timeline, Watch> WATCHED = new HashMap<>();

    /** Guarded by the class. */
    private static boolean started;

    private Watchdog() {}

    static synchronized void watch(Timeline timeline) {
        WATCHED.put(timeline, new Watch(timeline));
        if (!started) {
            started = true;
            DaemonThreads.start("module-test-watchdog", new Watchdog());
        }
    }

    static synchronized void forget(Timeline timeline) {
        WATCHED.remove(timeline);
    }

    @Override
    public void run() {
        int idleRounds = 0;
        while (true) {
            Thread.interrupted();
            LockSupport.parkNanos(INTERVAL);
            idleRounds = inspectAll() ? 0 : idleRounds + 1;
            if (idleRounds > IDLE_ROUNDS && retire()) {
                return;
            }
        }
    }

    private static boolean inspectAll() {
        List<Watch> watches;
        synchronized (Watchdog.class) {
            // A test that failed to start may never have said goodbye.
            WATCHED.keySet().removeIf(timeline -> timeline.scope.isClosed());
            watches = List.copyOf(WATCHED.values());
        }
        for (Watch watch : watches) {
            watch.inspect();
        }
        return !watches.isEmpty();
    }

    private static synchronized boolean retire() {
        started = !WATCHED.isEmpty();
        return !started;
    }

    private static final class Watch {

        private final Timeline timeline;

        private final Map<Thread, Sighting> sightings = new HashMap<>();

        private final Map<Thread, BusyThread> busy = new HashMap<>();

        private final Map<Thread, Thread> rescuers = new HashMap<>();

        Watch(Timeline timeline) {
            this.timeline = timeline;
        }

        void inspect() {
            for (Thread thread : timeline.scope.testThreads()) {
                Thread rescuer = rescuers.get(thread);
                if ((rescuer != null && rescuer.isAlive())
                        || timeline.driver.isDriving()
                        || timeline.requests.holdTasks()) {
                    sightings.remove(thread);
                    continue;
                }
                Blockage blockage = thread.getState() == Thread.State.RUNNABLE ? loopOf(thread) : waitOf(thread);
                if (blockage != null) {
                    rescuers.put(
                            thread, DaemonThreads.start("module-test-rescue", new Rescue(timeline, thread, blockage)));
                }
            }
        }

        private @Nullable Blockage loopOf(Thread thread) {
            sightings.remove(thread);
            return busy.computeIfAbsent(thread, key -> new BusyThread()).confirmed(thread, timeline);
        }

        private @Nullable Blockage waitOf(Thread thread) {
            busy.remove(thread);
            Blockage blockage = Blockage.of(thread, timeline);
            return sightings.computeIfAbsent(thread, key -> new Sighting()).confirms(blockage, 0) ? blockage : null;
        }
    }
}
