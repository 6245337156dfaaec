package io.moduletest.time;

/** Ends a loop on the test's thread that spins until a clock moves, which a virtual clock never does by itself. */
final class SpinGuard {

    private static final int READS_PER_CHECK = 1 << 16;

    /** More than any test reads in earnest while time stands still. */
    private static final int FEWEST_CHECKS = 100;

    private final Timeline timeline;

    /** The fields are unguarded on purpose: this is on the path of every read, and a lost count does no harm. */
    private int reads;

    private int checks;

    private long progress = -1;

    private long since;

    SpinGuard(Timeline timeline) {
        this.timeline = timeline;
    }

    void noteRead() {
        if (++reads % READS_PER_CHECK == 0) {
            check();
        }
    }

    private void check() {
        Worker.unwindIfEnded();
        long current = timeline.agenda.now() + timeline.dispatcher.steps();
        if (current != progress) {
            progress = current;
            checks = 0;
            since = System.nanoTime();
        } else if (++checks > FEWEST_CHECKS
                && System.nanoTime() - since > timeline.timeout()
                && timeline.scope.isTestThread()) {
            progress = -1;
            throw new AssertionError("The loop at " + Origin.here(timeline.code, null).place()
                    + " keeps reading the clock, but virtual time moves only when the test advances it, sleeps or"
                    + " waits. Let the loop sleep, or set module-test.time.mode: real.");
        }
    }
}
