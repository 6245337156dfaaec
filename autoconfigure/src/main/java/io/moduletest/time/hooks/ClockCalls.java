package io.moduletest.time.hooks;

import static io.moduletest.redirect.CallHook.At.NEW;
import static io.moduletest.redirect.CallHook.At.STATIC_CALL;
import static io.moduletest.redirect.CallHook.At.STATIC_READ;

import io.moduletest.redirect.CallHook;
import io.moduletest.time.concurrent.Futures;
import io.moduletest.time.concurrent.TimelineClock;
import io.moduletest.time.core.Timeline;
import java.text.SimpleDateFormat;
import java.time.Clock;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What the other ways to read the time become in rewritten classes. */
@API(status = API.Status.INTERNAL)
@SuppressWarnings({"JavaUtilDate", "JavaTimeDefaultTimeZone"})
public final class ClockCalls {

    private ClockCalls() {}

    @CallHook(value = STATIC_CALL, of = System.class)
    public static long currentTimeMillis() {
        Timeline timeline = Redirection.timeline();
        return timeline != null ? timeline.read().toEpochMilli() : System.currentTimeMillis();
    }

    @CallHook(value = STATIC_CALL, of = System.class)
    public static long nanoTime() {
        Timeline timeline = Redirection.timeline();
        return timeline != null ? timeline.readNanoTime() : System.nanoTime();
    }

    @CallHook(value = STATIC_CALL, of = ZoneId.class)
    public static ZoneId systemDefault() {
        Timeline timeline = Redirection.timeline();
        return timeline != null ? timeline.zone() : ZoneId.systemDefault();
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

    @CallHook(value = STATIC_CALL, of = Date.class, method = "<init>")
    public static Date newDate() {
        return atNow(new Date());
    }

    @CallHook(value = NEW, constructors = "()V")
    public static Date atNow(Date date) {
        Timeline timeline = Redirection.timeline();
        if (timeline != null) {
            date.setTime(timeline.read().toEpochMilli());
        }
        return date;
    }

    @CallHook(
            value = STATIC_CALL,
            of = {Calendar.class, GregorianCalendar.class})
    public static Calendar getInstance() {
        return atNow(Calendar.getInstance(), true);
    }

    @CallHook(
            value = STATIC_CALL,
            of = {Calendar.class, GregorianCalendar.class})
    public static Calendar getInstance(Locale locale) {
        return atNow(Calendar.getInstance(locale), true);
    }

    @CallHook(
            value = STATIC_CALL,
            of = {Calendar.class, GregorianCalendar.class})
    public static Calendar getInstance(TimeZone zone) {
        return atNow(Calendar.getInstance(zone), false);
    }

    @CallHook(
            value = STATIC_CALL,
            of = {Calendar.class, GregorianCalendar.class})
    public static Calendar getInstance(TimeZone zone, Locale locale) {
        return atNow(Calendar.getInstance(zone, locale), false);
    }

    @CallHook(value = STATIC_CALL, of = GregorianCalendar.class, method = "<init>")
    public static GregorianCalendar newCalendar() {
        return inDefaultZone(new GregorianCalendar());
    }

    @CallHook(
            value = NEW,
            constructors = {"()V", "(Ljava/util/Locale;)V"})
    public static GregorianCalendar inDefaultZone(GregorianCalendar calendar) {
        return atNow(calendar, true);
    }

    @CallHook(
            value = NEW,
            constructors = {"(Ljava/util/TimeZone;)V", "(Ljava/util/TimeZone;Ljava/util/Locale;)V"})
    public static GregorianCalendar inOwnZone(GregorianCalendar calendar) {
        return atNow(calendar, false);
    }

    /** Else it would print the test's dates and calendars in another zone. A static one outlives the test. */
    @CallHook(NEW)
    public static SimpleDateFormat created(SimpleDateFormat format) {
        Timeline timeline = Redirection.timeline();
        if (timeline != null && !timeline.zone().equals(ZoneId.systemDefault()) && !Caller.inStaticInitializer()) {
            format.setTimeZone(TimeZone.getTimeZone(timeline.zone()));
        }
        return format;
    }

    private static <C extends Calendar> C atNow(C calendar, boolean inDefaultZone) {
        Timeline timeline = Redirection.timeline();
        // Null, or a mock, where the test has mocked the static method.
        if (timeline != null && calendar != null && !Futures.isMock(calendar)) {
            if (inDefaultZone) {
                calendar.setTimeZone(TimeZone.getTimeZone(timeline.zone()));
            }
            calendar.setTimeInMillis(timeline.read().toEpochMilli());
        }
        return calendar;
    }
}
