package org.example.shared;

import java.time.Instant;
import java.util.function.LongSupplier;

/** Stands for code that an application shares with others, outside its own packages. */
public final class SharedStamps {

    private SharedStamps() {}

    public static Instant byCall() {
        return Instant.ofEpochMilli(System.currentTimeMillis());
    }

    public static Instant byReference() {
        LongSupplier now = System::currentTimeMillis;
        return Instant.ofEpochMilli(now.getAsLong());
    }
}
