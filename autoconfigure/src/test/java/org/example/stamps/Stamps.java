package org.example.stamps;

import java.time.Instant;

/** Reads the real time: it is outside every package that a test has redirected. */
public final class Stamps {

    private Stamps() {}

    public static Instant byCall() {
        return Instant.ofEpochMilli(System.currentTimeMillis());
    }

    public static void sleepUntil(Instant deadline) throws InterruptedException {
        while (Instant.now().isBefore(deadline)) {
            Thread.sleep(20);
        }
    }
}
