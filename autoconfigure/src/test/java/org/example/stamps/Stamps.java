package org.example.stamps;

import java.time.Instant;

/** Reads the real time: it is outside every package that a test has redirected. */
public final class Stamps {

    private Stamps() {}

    public static Instant byCall() {
        return Instant.now();
    }
}
