package io.moduletest.time.hooks;

import static io.moduletest.redirect.CallHook.At.STATIC_CALL;

import io.moduletest.redirect.CallHook;
import io.moduletest.time.concurrent.TimelineClock;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.apiguardian.api.API;

/** What the {@code now} methods of {@code java.time} become in rewritten classes. */
@API(status = API.Status.INTERNAL)
@SuppressWarnings("JavaTimeDefaultTimeZone")
public final class NowCalls {

    private static final Clock DEFAULT = new TimelineClock(null, null);

    private NowCalls() {}

    @CallHook(value = STATIC_CALL, of = Instant.class, method = "now")
    public static Instant instant() {
        return isVirtual(Instant.class) ? Instant.now(DEFAULT) : Instant.now();
    }

    @CallHook(value = STATIC_CALL, of = LocalDate.class, method = "now")
    public static LocalDate localDate() {
        return isVirtual(LocalDate.class) ? LocalDate.now(DEFAULT) : LocalDate.now();
    }

    @CallHook(value = STATIC_CALL, of = LocalDate.class, method = "now")
    public static LocalDate localDate(ZoneId zone) {
        return isVirtual(LocalDate.class) ? LocalDate.now(DEFAULT.withZone(zone)) : LocalDate.now(zone);
    }

    @CallHook(value = STATIC_CALL, of = LocalDateTime.class, method = "now")
    public static LocalDateTime localDateTime() {
        return isVirtual(LocalDateTime.class) ? LocalDateTime.now(DEFAULT) : LocalDateTime.now();
    }

    @CallHook(value = STATIC_CALL, of = LocalDateTime.class, method = "now")
    public static LocalDateTime localDateTime(ZoneId zone) {
        return isVirtual(LocalDateTime.class) ? LocalDateTime.now(DEFAULT.withZone(zone)) : LocalDateTime.now(zone);
    }

    @CallHook(value = STATIC_CALL, of = LocalTime.class, method = "now")
    public static LocalTime localTime() {
        return isVirtual(LocalTime.class) ? LocalTime.now(DEFAULT) : LocalTime.now();
    }

    @CallHook(value = STATIC_CALL, of = LocalTime.class, method = "now")
    public static LocalTime localTime(ZoneId zone) {
        return isVirtual(LocalTime.class) ? LocalTime.now(DEFAULT.withZone(zone)) : LocalTime.now(zone);
    }

    @CallHook(value = STATIC_CALL, of = MonthDay.class, method = "now")
    public static MonthDay monthDay() {
        return isVirtual(MonthDay.class) ? MonthDay.now(DEFAULT) : MonthDay.now();
    }

    @CallHook(value = STATIC_CALL, of = MonthDay.class, method = "now")
    public static MonthDay monthDay(ZoneId zone) {
        return isVirtual(MonthDay.class) ? MonthDay.now(DEFAULT.withZone(zone)) : MonthDay.now(zone);
    }

    @CallHook(value = STATIC_CALL, of = OffsetDateTime.class, method = "now")
    public static OffsetDateTime offsetDateTime() {
        return isVirtual(OffsetDateTime.class) ? OffsetDateTime.now(DEFAULT) : OffsetDateTime.now();
    }

    @CallHook(value = STATIC_CALL, of = OffsetDateTime.class, method = "now")
    public static OffsetDateTime offsetDateTime(ZoneId zone) {
        return isVirtual(OffsetDateTime.class) ? OffsetDateTime.now(DEFAULT.withZone(zone)) : OffsetDateTime.now(zone);
    }

    @CallHook(value = STATIC_CALL, of = OffsetTime.class, method = "now")
    public static OffsetTime offsetTime() {
        return isVirtual(OffsetTime.class) ? OffsetTime.now(DEFAULT) : OffsetTime.now();
    }

    @CallHook(value = STATIC_CALL, of = OffsetTime.class, method = "now")
    public static OffsetTime offsetTime(ZoneId zone) {
        return isVirtual(OffsetTime.class) ? OffsetTime.now(DEFAULT.withZone(zone)) : OffsetTime.now(zone);
    }

    @CallHook(value = STATIC_CALL, of = Year.class, method = "now")
    public static Year year() {
        return isVirtual(Year.class) ? Year.now(DEFAULT) : Year.now();
    }

    @CallHook(value = STATIC_CALL, of = Year.class, method = "now")
    public static Year year(ZoneId zone) {
        return isVirtual(Year.class) ? Year.now(DEFAULT.withZone(zone)) : Year.now(zone);
    }

    @CallHook(value = STATIC_CALL, of = YearMonth.class, method = "now")
    public static YearMonth yearMonth() {
        return isVirtual(YearMonth.class) ? YearMonth.now(DEFAULT) : YearMonth.now();
    }

    @CallHook(value = STATIC_CALL, of = YearMonth.class, method = "now")
    public static YearMonth yearMonth(ZoneId zone) {
        return isVirtual(YearMonth.class) ? YearMonth.now(DEFAULT.withZone(zone)) : YearMonth.now(zone);
    }

    @CallHook(value = STATIC_CALL, of = ZonedDateTime.class, method = "now")
    public static ZonedDateTime zonedDateTime() {
        return isVirtual(ZonedDateTime.class) ? ZonedDateTime.now(DEFAULT) : ZonedDateTime.now();
    }

    @CallHook(value = STATIC_CALL, of = ZonedDateTime.class, method = "now")
    public static ZonedDateTime zonedDateTime(ZoneId zone) {
        return isVirtual(ZonedDateTime.class) ? ZonedDateTime.now(DEFAULT.withZone(zone)) : ZonedDateTime.now(zone);
    }

    private static boolean isVirtual(Class<?> owner) {
        return Redirection.timelineUnlessMocked(owner) != null;
    }
}
