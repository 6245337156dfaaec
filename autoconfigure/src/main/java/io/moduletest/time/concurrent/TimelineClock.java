package io.moduletest.time.concurrent;

import io.moduletest.time.core.Timeline;
import java.io.Serializable;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Reads the time of the calling thread's test, else of the test that made it, else of the system. */
@API(status = API.Status.INTERNAL)
public final class TimelineClock extends Clock implements Serializable {

    private static final long serialVersionUID = 1L;

    private static final Class<?> SYSTEM_CLOCK = Clock.systemUTC().getClass();

    /** Null for the default zone, which differs from test to test. */
    private final @Nullable ZoneId zone;

    private transient volatile @Nullable Timeline home;

    public TimelineClock(@Nullable ZoneId zone, @Nullable Timeline home) {
        this.zone = zone;
        this.home = home;
    }

    /** The virtual counterpart of a system clock; any other clock stays what it is. */
    public static InstantSource replacing(InstantSource source, @Nullable Timeline home) {
        if (source.getClass() == InstantSource.system().getClass()) {
            return new TimelineClock(ZoneOffset.UTC, home);
        }
        if (!(source instanceof Clock clock) || !isSystem(clock)) {
            return source;
        }
        @SuppressWarnings("ReferenceEquality") // Only identity tells systemUTC() from a default zone that is UTC.
        boolean inDefaultZone = clock != Clock.systemUTC() && clock.getZone().equals(ZoneId.systemDefault());
        return new TimelineClock(inDefaultZone ? null : clock.getZone(), home);
    }

    public static boolean isSystem(@Nullable Clock clock) {
        return SYSTEM_CLOCK.isInstance(clock);
    }

    /** Called once the clock is found in a static field. */
    public void share() {
        home = null;
    }

    private @Nullable Timeline timeline() {
        Timeline own = home;
        if (own == null) {
            // The patched system clock knows whose reading it is.
            return null;
        }
        Timeline current = Timeline.current();
        return current != null && (current.redirects || current == own) ? current : own.isOpen() ? own : null;
    }

    @Override
    public Instant instant() {
        Timeline timeline = timeline();
        return timeline == null ? Instant.now() : timeline.read();
    }

    @Override
    public ZoneId getZone() {
        if (zone != null) {
            return zone;
        }
        Timeline timeline = timeline();
        return timeline == null ? ZoneId.systemDefault() : timeline.zone();
    }

    @Override
    public Clock withZone(ZoneId other) {
        return new TimelineClock(Objects.requireNonNull(other, "zone"), home);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TimelineClock clock && Objects.equals(zone, clock.zone);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(zone);
    }

    @Override
    public String toString() {
        return "VirtualClock[" + getZone() + "]";
    }
}
