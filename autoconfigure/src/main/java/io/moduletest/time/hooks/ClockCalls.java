package io.moduletest.time.hooks;

import static io.moduletest.redirect.CallHook.At.STATIC_CALL;
import static io.moduletest.redirect.CallHook.At.STATIC_READ;

import io.moduletest.redirect.CallHook;
import io.moduletest.time.concurrent.TimelineClock;
import io.moduletest.time.core.Timeline;
import java.time.Clock;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What the intrinsic clocks, which no patch reaches, become in rewritten classes. A {@code Clock} that they make stays
 * its test's on any thread.
 */
@API(status = API.Status.INTERNAL)
@SuppressWarnings("JavaTimeDefaultTimeZone")
public final class ClockCalls {

    private ClockCalls() {}

    @CallHook(value = STATIC_CALL, of = System.class)
    public static long currentTimeMillis() {
        Clock clock = ClockChoice.of(Redirection.timeline(), ClockChoice.Reader.REWRITTEN);
        return clock != null ? clock.millis() : System.currentTimeMillis();
    }

    @CallHook(value = STATIC_CALL, of = System.class)
    public static long nanoTime() {
        Timeline timeline = Redirection.timeline();
        return timeline != null && ClockChoice.of(timeline, ClockChoice.Reader.REWRITTEN) != null
                ? timeline.readNanoTime()
                : System.nanoTime();
    }

    @CallHook(value = STATIC_CALL, of = Clock.class)
    public static Clock systemUTC() {
        return follow(Clock.systemUTC(), ZoneOffset.UTC);
    }

    @CallHook(value = STATIC_CALL, of = Clock.class)
    public static Clock systemDefaultZone() {
        return follow(Clock.systemDefaultZone(), null);
    }

    @CallHook(value = STATIC_CALL, of = Clock.class)
    public static Clock system(ZoneId zone) {
        return follow(Clock.system(zone), zone);
    }

    @CallHook(value = STATIC_CALL, of = InstantSource.class, method = "system")
    public static InstantSource systemSource() {
        Clock clock = systemUTC();
        return clock instanceof TimelineClock ? clock : InstantSource.system();
    }

    @CallHook(value = STATIC_CALL, of = Clock.class)
    public static Clock tickMillis(ZoneId zone) {
        return Clock.tick(system(zone), Duration.ofMillis(1));
    }

    @CallHook(value = STATIC_CALL, of = Clock.class)
    public static Clock tickSeconds(ZoneId zone) {
        return Clock.tick(system(zone), Duration.ofSeconds(1));
    }

    @CallHook(value = STATIC_CALL, of = Clock.class)
    public static Clock tickMinutes(ZoneId zone) {
        return Clock.tick(system(zone), Duration.ofMinutes(1));
    }

    private static Clock follow(Clock real, @Nullable ZoneId zone) {
        if (!TimelineClock.isSystem(real)) {
            return real;
        }
        if (Caller.inStaticInitializer()) {
            return new TimelineClock(zone, null);
        }
        Timeline timeline = Redirection.timeline();
        return timeline != null ? new TimelineClock(zone, timeline) : real;
    }

    /** The clock may have been made before its class was rewritten. */
    @CallHook(
            value = STATIC_READ,
            of = {Clock.class, InstantSource.class})
    public static @Nullable InstantSource staticClock(@Nullable InstantSource source) {
        if (source instanceof TimelineClock clock) {
            clock.share();
            return clock;
        }
        return source != null && Redirection.timeline() != null ? TimelineClock.replacing(source, null) : source;
    }
}
