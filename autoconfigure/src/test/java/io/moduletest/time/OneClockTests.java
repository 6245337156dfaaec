package io.moduletest.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNoException;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.LoggingEvent;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.security.KeyStore;
import java.security.cert.CertificateExpiredException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.chrono.JapaneseDate;
import java.util.Date;
import java.util.List;
import java.util.TimeZone;
import java.util.stream.Stream;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.example.stamps.Stamps;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.testkit.engine.Event;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.data.auditing.CurrentDateTimeProvider;
import org.springframework.expression.spel.standard.SpelExpressionParser;

/** Who reads the test's time, and who the real one. */
@SuppressWarnings({"JavaUtilDate", "JavaTimeDefaultTimeZone", "TimeInStaticInitializer"})
class OneClockTests {

    private static final Instant START = Instant.parse("2031-05-01T00:00:00Z");

    @ModuleTest(
            value = Diary.class,
            properties = {"module-test.time.start=2031-05-01T09:00", "module-test.time.zone=Asia/Tokyo"})
    abstract static class InTokyo {

        @Autowired
        Flusher flusher;
    }

    @Nested
    class Libraries extends InTokyo {

        @Test
        void anyLibraryReadsTheTestsTimeAndZone() {
            flusher.advance(Duration.ofHours(20));

            assertThat(LocalDate.parse("2031-05-02")).isToday();
            assertThat(CurrentDateTimeProvider.INSTANCE.getNow()).contains(LocalDateTime.parse("2031-05-02T05:00"));
            assertThat(Date.from(flusher.now())).isToday();
            assertThat(JapaneseDate.now().toEpochDay())
                    .isEqualTo(LocalDate.now().toEpochDay());
        }

        @Test
        void anExpressionReadsItByReflection() {
            assertThat(new SpelExpressionParser()
                            .parseExpression("T(java.time.Instant).now()")
                            .getValue())
                    .isEqualTo(START);
        }

        @Test
        void theJdksCheckOfACertificateKeepsRealTime() throws Exception {
            Instant real = Stamps.byCall();
            X509Certificate current = trustedCertificates().stream()
                    .filter(each -> each.getNotBefore().toInstant().isBefore(real)
                            && each.getNotAfter().toInstant().isAfter(real))
                    .findFirst()
                    .orElseThrow();
            flusher.advance(Duration.ofDays(365 * 200));

            assertThatNoException().isThrownBy(current::checkValidity);
            assertThatExceptionOfType(CertificateExpiredException.class)
                    .isThrownBy(() -> current.checkValidity(new Date()));
        }

        private List<X509Certificate> trustedCertificates() throws Exception {
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init((KeyStore) null);
            return List.of(((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers());
        }

        @Test
        void aLoggerKeepsRealTime() {
            Logger logger = (Logger) LoggerFactory.getLogger("clock");

            assertThat(new LoggingEvent("", logger, Level.INFO, "", null, null).getInstant())
                    .isBefore(Stamps.byCall().plusMillis(1));
        }

        @Test
        void aStaticInitializerReadsRealTimeAndTheJvmsZone() {
            assertThat(List.of(Loaded.AT, Instant.ofEpochMilli(Loaded.MILLIS)))
                    .allMatch(time -> !time.isAfter(Stamps.byCall().plusMillis(1)));
            assertThat(Loaded.ZONE).isEqualTo(TimeZone.getDefault().toZoneId());
        }

        @Test
        void aLibraryThatSleepsUntilItsDeadlineGetsThere() throws InterruptedException {
            Stamps.sleepUntil(START.plusMillis(200));

            assertThat(flusher.now()).isAfterOrEqualTo(START.plusMillis(200));
        }
    }

    static class Loaded {

        static final Instant AT = Instant.now();

        static final long MILLIS = System.currentTimeMillis();

        static final ZoneId ZONE = ZoneId.systemDefault();
    }

    @Test
    void staticFieldsAndArgumentSourcesReadTheStartTime() {
        Cases.pass(EarlyCase.class);
    }

    static class EarlyCase extends InTokyo {

        static final LocalDateTime CONSTANT = LocalDateTime.now();

        static final long MILLIS = System.currentTimeMillis();

        static Instant beforeAll;

        @BeforeAll
        static void noteTheTime() {
            beforeAll = Instant.now();
        }

        static Stream<Instant> lazily() {
            return Stream.of(1, 2).map(each -> Instant.now());
        }

        @Test
        void constants() {
            assertThat(CONSTANT).isEqualTo("2031-05-01T09:00");
            assertThat(MILLIS).isEqualTo(START.toEpochMilli());
            assertThat(beforeAll).isBefore(Stamps.byCall().plusMillis(1));
        }

        @ParameterizedTest
        @MethodSource("lazily")
        void arguments(Instant argument) {
            flusher.advance(Duration.ofDays(1));

            assertThat(argument).isEqualTo(START);
        }
    }

    @Nested
    @ParameterizedClass
    @MethodSource("io.moduletest.time.OneClockTests$EarlyCase#lazily")
    class InAClassTemplate extends InTokyo {

        @Parameter
        Instant argument;

        @Test
        void argumentsReadTheStartTimeToo() {
            assertThat(argument).isEqualTo(START);
        }
    }

    @Test
    void aListenerOfJUnitKeepsRealTime() {
        assertThat(Cases.run(EarlyCase.class).allEvents().stream().map(Event::getTimestamp))
                .isNotEmpty()
                .allMatch(time -> !time.isAfter(Instant.now()));
    }
}
