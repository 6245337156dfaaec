package io.moduletest.time;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.example.stamps.Stamps;
import org.springframework.stereotype.Component;

/** Notes what happened and when, as in "sent@90": the seconds since the start of the timeline. */
@Component
class Diary {

    private final List<String> entries = new CopyOnWriteArrayList<>();

    private final Clock clock;

    private final Instant start;

    Diary(Clock clock) {
        this.clock = clock;
        this.start = clock.instant();
    }

    void note(Object event) {
        entries.add(event + "@" + elapsed().toSeconds());
    }

    Runnable noting(Object event) {
        return () -> note(event);
    }

    /** Sleeps between its two notes. */
    Runnable working(String name, Duration duration) {
        return () -> {
            note(name + " begins");
            pause(duration);
            note(name + " ends");
        };
    }

    Duration elapsed() {
        return Duration.between(start, clock.instant());
    }

    List<String> entries() {
        return entries;
    }

    static void pause(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException ex) {
            throw new IllegalStateException(ex);
        }
    }

    /** Real time, which the library leaves alone. */
    static void pauseReally(Duration duration) {
        Instant end = Stamps.byCall().plus(duration);
        while (Stamps.byCall().isBefore(end)) {
            LockSupport.parkNanos(duration.toNanos());
        }
    }
}
