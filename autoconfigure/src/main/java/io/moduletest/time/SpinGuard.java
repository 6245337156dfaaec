package io.moduletest.time;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Ends a loop on the test's thread that goes round until a clock moves, which a virtual clock never does by itself. */
final class SpinGuard {

    private static final int READS_PER_CHECK = 64;

    /** More than any test reads in earnest while time stands still. */
    private static final long BUSY_READS = 5_000_000;

    private static final long BUSY_POLLS = 1_000_000;

    /** A loop that pauses between its reads looks like honest work for much longer. */
    private static final long SLOW_LOOP = TimeUnit.SECONDS.toNanos(30);

    /** A longer gap between two checks may be a breakpoint. */
    private static final long LONGEST_GAP = TimeUnit.SECONDS.toNanos(1);

    /** A loop with longer pauses than this would take too long to come to its checks. */
    private static final long LONG_PAUSE = TimeUnit.MILLISECONDS.toNanos(20);

    private final Timeline timeline;

    /** The fields are unguarded on purpose: this is on the path of every read, and a lost count does no harm. */
    private long reads;

    private long progress = -1;

    private long lastCheck;

    private long spent;

    private long lastRead = System.nanoTime();

    private long progressAtPause = -1;

    private @Nullable String placeOfPause;

    private long paused;

    private long polls;

    private long stepsAtPoll;

    SpinGuard(Timeline timeline) {
        this.timeline = timeline;
    }

    void noteRead() {
        long now = System.nanoTime();
        long gap = now - lastRead;
        lastRead = now;
        if (gap > LONG_PAUSE && timeline.scope.isTestThread()) {
            notePause(gap);
        }
        if (++reads % READS_PER_CHECK == 0) {
            check();
        }
    }

    /** Counts a poll that found nothing, and tells whether there have been very many since a task last ran. */
    boolean isPollingInVain(int weight) {
        long steps = timeline.dispatcher.steps();
        polls = steps == stepsAtPoll ? polls + weight : 0;
        stepsAtPoll = steps;
        if (polls <= BUSY_POLLS) {
            return false;
        }
        polls = 0;
        return true;
    }

    private void check() {
        long current = timeline.agenda.now() + timeline.dispatcher.steps();
        long now = System.nanoTime();
        spent += Math.min(now - lastCheck, LONGEST_GAP);
        lastCheck = now;
        if (current != progress) {
            progress = current;
            reads = 0;
            spent = 0;
        } else if (reads > BUSY_READS && Worker.isCurrentEnded()) {
            Worker.unwindIfEnded();
        } else if (spent > timeline.timeout()
                && (reads > BUSY_READS || spent > SLOW_LOOP)
                && timeline.scope.isTestThread()) {
            progress = -1;
            throw endlessLoop();
        }
    }

    /** So few reads show a loop only if they all come from one place. */
    private void notePause(long gap) {
        long current = timeline.agenda.now() + timeline.dispatcher.steps();
        String place = current == progressAtPause
                ? TaskOrigin.here(timeline.code, null).place()
                : null;
        paused = place != null && place.equals(placeOfPause) ? paused + Math.min(gap, LONGEST_GAP) : 0;
        progressAtPause = current;
        placeOfPause = place;
        if (paused > Math.max(SLOW_LOOP, timeline.timeout())) {
            paused = 0;
            throw endlessLoop();
        }
    }

    private AssertionError endlessLoop() {
        return new AssertionError(
                "The loop at " + TaskOrigin.here(timeline.code, null).place()
                        + " keeps reading the clock, but virtual time moves only when the test advances it, sleeps or"
                        + " waits. Let the loop sleep, or set module-test.time.mode: real.");
    }
}
