package io.moduletest.time;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mockStatic;

import io.moduletest.ModuleTest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.mockito.MockedStatic;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(
        value = RedirectedTimeTests.Readings.class,
        properties = {"module-test.time.zone=Asia/Tokyo", "module-test.time.start=2031-12-31T23:30"})
@SuppressWarnings({"JavaTimeDefaultTimeZone", "JavaUtilDate"})
class RedirectedTimeTests {

    private static final Instant START = Instant.parse("2031-12-31T14:30:00Z");

    @Autowired
    Flusher flusher;

    @Autowired
    Readings readings;

    @Test
    void everyWayToReadTheInstantFollowsTheTimeline() {
        flusher.advance(ofHours(1));

        assertThat(readings.instants()).containsOnly(START.plus(ofHours(1)));
    }

    @Test
    void localTimesAreInTheTimelinesZoneUnlessGivenOne() {
        flusher.advance(ofHours(1));

        assertThat(readings.locals())
                .map(Object::toString)
                .containsExactly(
                        "2032-01-01",
                        "2031-12-31",
                        "00:30",
                        "2032-01-01T00:30",
                        "00:30+09:00",
                        "2032",
                        "2032-01",
                        "--01-01",
                        "Asia/Tokyo",
                        "0",
                        "15");
    }

    @Test
    void nanoTimeMeasuresVirtualTime() throws Exception {
        assertThat(readings.timeASleep()).isEqualTo(ofMinutes(3).plusNanos(7));
    }

    @Test
    void theTestReadsTheSameTime() {
        assertThat(Instant.now()).isEqualTo(START);
        assertThat(System.currentTimeMillis()).isEqualTo(START.toEpochMilli());
    }

    @Test
    void aDateWithAValueKeepsIt() {
        assertThat(new Date(5).getTime()).isEqualTo(5);
        assertThat(new GregorianCalendar(1999, Calendar.MAY, 1).get(Calendar.YEAR))
                .isEqualTo(1999);
    }

    @Test
    void aClockThatTheModuleMadeIsVirtualOnAnyThread() throws Exception {
        FutureTask<Instant> reading = new FutureTask<>(readings.clock::instant);
        new Thread(reading).start();

        assertThat(reading.get()).isEqualTo(START);
    }

    @Test
    @SuppressWarnings("ReturnValueIgnored")
    void aStaticMockStillAnswers() {
        Year stubbed = Year.of(1984);
        try (MockedStatic<Year> years = mockStatic(Year.class)) {
            years.when(Year::now).thenReturn(stubbed);

            assertThat(readings.year()).isSameAs(stubbed);
        }
    }

    @Test
    @SuppressWarnings({"ReturnValueIgnored", "FutureReturnValueIgnored"})
    void aStaticMockTakesMatchersAndGivesTheCallBackWhenItCloses() {
        Year stubbed = Year.of(1984);
        CompletableFuture<Year> done = CompletableFuture.completedFuture(stubbed);
        try (MockedStatic<Year> years = mockStatic(Year.class);
                MockedStatic<?> futures = mockStatic(CompletableFuture.class)) {
            years.when(() -> Year.now(any(ZoneId.class))).thenReturn(stubbed);
            futures.when(() -> CompletableFuture.supplyAsync(any())).thenReturn(done);

            assertThat(readings.yearInUtc()).isSameAs(stubbed);
            assertThat(readings.yearLater()).isSameAs(done);
        }

        assertThat(flusher.await(readings.yearLater())).isEqualTo(Year.of(2031));
    }

    @Test
    void aSleepThatASubclassOfThreadInheritsIsVirtual() throws InterruptedException {
        Napper.nap();

        assertThat(flusher.now()).isEqualTo(START.plusSeconds(2));
    }

    @Test
    void oneThatItDeclaresItselfIsItsOwn() {
        assertThatIllegalStateException().isThrownBy(() -> Insomniac.sleep(1));
    }

    static class Napper extends Thread {
        static void nap() throws InterruptedException {
            sleep(2_000);
        }
    }

    static class Insomniac extends Napper {
        @SuppressWarnings("DoNotCallSuggester")
        public static void sleep(long millis) {
            throw new IllegalStateException("wide awake");
        }
    }

    @Test
    void aSerializableReferenceStillRoundTrips() throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject((Supplier<Instant> & Serializable) Instant::now);
        }

        Object restored = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

        assertThat(((Supplier<?>) restored).get()).isInstanceOf(Instant.class);
    }

    static class Readings {

        final Clock clock = Clock.systemUTC();

        List<Instant> instants() {
            Supplier<Instant> reference = Instant::now;
            Supplier<Date> constructor = Date::new;
            LongSupplier millis = System::currentTimeMillis;
            Function<ZoneId, ZonedDateTime> zoned = ZonedDateTime::now;
            return List.of(
                    Instant.now(),
                    reference.get(),
                    OffsetDateTime.now().toInstant(),
                    zoned.apply(ZoneOffset.UTC).toInstant(),
                    LocalDateTime.now().atZone(ZoneId.systemDefault()).toInstant(),
                    clock.instant(),
                    Clock.systemDefaultZone().instant(),
                    Clock.system(ZoneOffset.UTC).instant(),
                    Clock.tickSeconds(ZoneOffset.UTC).instant(),
                    InstantSource.system().instant(),
                    Instant.ofEpochMilli(System.currentTimeMillis()),
                    Instant.ofEpochMilli(millis.getAsLong()),
                    new Date().toInstant(),
                    constructor.get().toInstant(),
                    Calendar.getInstance().toInstant(),
                    Calendar.getInstance(Locale.ROOT).toInstant(),
                    new GregorianCalendar().toInstant());
        }

        List<Object> locals() {
            return List.of(
                    LocalDate.now(),
                    LocalDate.now(ZoneOffset.UTC),
                    LocalTime.now(),
                    LocalDateTime.now(),
                    OffsetTime.now(),
                    Year.now(),
                    YearMonth.now(),
                    MonthDay.now(),
                    Clock.systemDefaultZone().getZone(),
                    Calendar.getInstance().get(Calendar.HOUR_OF_DAY),
                    Calendar.getInstance(TimeZone.getTimeZone("UTC")).get(Calendar.HOUR_OF_DAY));
        }

        Year year() {
            return Year.now();
        }

        Year yearInUtc() {
            return Year.now(ZoneOffset.UTC);
        }

        CompletableFuture<Year> yearLater() {
            return CompletableFuture.supplyAsync(this::year);
        }

        Duration timeASleep() throws InterruptedException {
            long before = System.nanoTime();
            Thread.sleep(60_000);
            Thread.sleep(60_000, 7);
            MINUTES.sleep(1);
            return ofNanos(System.nanoTime() - before);
        }
    }
}
