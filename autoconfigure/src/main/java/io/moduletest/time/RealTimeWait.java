package io.moduletest.time;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Measures real time spent polling. For one thread. */
final class RealTimeWait {

    private static final long SHORTEST_PAUSE = TimeUnit.MICROSECONDS.toNanos(250);

    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(2);

    /** A longer gap means that the JVM stood still, at a breakpoint or on a busy machine, which is nobody's fault. */
    private static final long LONGEST_GAP = TimeUnit.MILLISECONDS.toNanos(25);

    private long pause = SHORTEST_PAUSE;

    private long last = System.nanoTime();

    private long spent;

    /** Waits a moment, or until the thread is unparked, and returns for how long. */
    long pause() throws InterruptedException {
        LockSupport.parkNanos(this, pause);
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        pause = Math.min(pause * 2, LONGEST_PAUSE);
        long now = System.nanoTime();
        long gap = Math.min(now - last, LONGEST_GAP);
        last = now;
        spent += gap;
        return gap;
    }

    /** Waits for at least this long. */
    static void linger(long nanos) throws InterruptedException {
        RealTimeWait patience = new RealTimeWait();
        while (patience.spent < nanos) {
            patience.pause();
        }
    }

    long spent() {
        return spent;
    }

    void renew() {
        spent = 0;
        last = System.nanoTime();
    }
}
