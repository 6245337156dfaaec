package io.moduletest.time;

import org.jspecify.annotations.Nullable;

/** Tells a thread that stays blocked at one place from one that was merely caught waiting. */
final class Sighting {

    private @Nullable Blockage first;

    private long step;

    private long since;

    /** Takes the next sample, and tells whether the same blockage has now lasted long enough to act on. */
    boolean confirms(@Nullable Blockage sample, long atStep) {
        if (sample == null || !sample.equals(first) || step != atStep) {
            first = sample;
            step = atStep;
            since = System.nanoTime();
            return false;
        }
        return System.nanoTime() - since >= sample.cause().delay;
    }
}
