package org.example.shared;

import java.time.Instant;
import java.util.function.Supplier;

/** Stands for code that an application shares with others, outside its own packages. */
public final class SharedStamps {

    private SharedStamps() {}

    public static Instant byCall() {
        return Instant.now();
    }

    public static Instant byReference() {
        Supplier<Instant> now = Instant::now;
        return now.get();
    }
}
