package consumer;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;

import io.github.resilience4j.bulkhead.BulkheadFullException;
import io.github.resilience4j.bulkhead.annotation.Bulkhead;
import io.github.resilience4j.circuitbreaker.CircuitBreaker.State;
import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import io.github.resilience4j.circuitbreaker.annotation.CircuitBreaker;
import io.github.resilience4j.micrometer.annotation.Timer;
import io.github.resilience4j.ratelimiter.RequestNotPermitted;
import io.github.resilience4j.ratelimiter.annotation.RateLimiter;
import io.github.resilience4j.retry.annotation.Retry;
import io.github.resilience4j.timelimiter.annotation.TimeLimiter;
import io.micrometer.core.instrument.MeterRegistry;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.time.Flusher;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import reactor.core.publisher.Mono;

/** The instances are configured in the application's own {@code application.yml}. */
@ModuleTest(Resilience4jTests.Calls.class)
class Resilience4jTests {

    private static final Duration TIME_LIMIT = ofMillis(300);

    @Autowired
    Calls calls;

    @Autowired
    Partner partner;

    @Autowired
    Flusher flusher;

    private Instant start;

    @BeforeEach
    void noteTheStart() {
        start = flusher.now();
    }

    @Test
    @Preset("down-twice")
    void aSynchronousRetryCallsAgainAfterEachBackOffAndNotBefore(@Autowired ExecutorService pool) {
        assertBacksOff(pool.submit(calls::retried));
    }

    @Test
    @Preset("down-twice")
    void soDoesAnAsynchronousOne() {
        assertBacksOff(calls.retriedAsynchronously());
    }

    @Test
    @Preset("down-twice")
    void soDoesAReactiveOne() {
        assertBacksOff(calls.retriedReactively().toFuture());
    }

    private void assertBacksOff(Future<String> answer) {
        flusher.advance(ofMinutes(1).minusNanos(1));
        verify(partner).call();
        flusher.advance(ofNanos(1));
        verify(partner, times(2)).call();

        flusher.advance(ofMinutes(2).minusNanos(1));
        verify(partner, times(2)).call();
        flusher.advance(ofNanos(1));
        assertThat(answer).succeedsWithin(Duration.ZERO).isEqualTo("up");
    }

    @Test
    @Preset("down-twice")
    void aBackOffOnTheTestsThreadAdvancesTime() {
        assertThat(calls.retried()).isEqualTo("up");

        assertThat(flusher.now()).isEqualTo(start.plus(ofMinutes(3)));
    }

    @Test
    @Preset("down-twice")
    void aBreakerLetsACallThroughAfterItsWaitAndNotBefore() {
        calls.guarded();
        calls.guarded();

        flusher.advance(ofHours(1));
        assertThat(calls.guarded()).isEqualTo("CallNotPermittedException");

        flusher.advance(ofNanos(1));
        assertThat(calls.guarded()).isEqualTo("up");
    }

    @Test
    void aBreakerTurnsHalfOpenByItself(@Autowired CircuitBreakerRegistry breakers) {
        var breaker = breakers.circuitBreaker("automatic");
        breaker.transitionToOpenState();

        flusher.advance(ofHours(1).minusNanos(1));
        assertThat(breaker.getState()).isEqualTo(State.OPEN);

        flusher.advance(ofNanos(1));
        assertThat(breaker.getState()).isEqualTo(State.HALF_OPEN);
    }

    @Test
    void slowCallsOpenABreaker() {
        given(partner.call()).will(call -> rest(ofMinutes(2)));
        calls.guarded();
        calls.guarded();

        assertThat(calls.guarded()).isEqualTo("CallNotPermittedException");
    }

    @Test
    void aRateLimiterPermitsAgainInTheNextPeriodAndNotBefore() {
        calls.strictlyLimited();

        flusher.advance(ofMinutes(1).minusNanos(1));
        assertThatThrownBy(calls::strictlyLimited).isInstanceOf(RequestNotPermitted.class);

        flusher.advance(ofNanos(1));
        assertThat(calls.strictlyLimited()).isEqualTo(start.plus(ofMinutes(1)));
    }

    @Test
    void callsWaitForTheirPermitsUpToTheTimeOut(@Autowired ExecutorService pool) {
        calls.patientlyLimited();
        Future<Instant> second = pool.submit(calls::patientlyLimited);
        flusher.flush();

        assertThatThrownBy(calls::patientlyLimited).isInstanceOf(RequestNotPermitted.class);

        assertThat(flusher.now()).isEqualTo(start.plusSeconds(90));
        assertThat(flusher.await(second)).isEqualTo(start.plus(ofMinutes(1)));
    }

    @Test
    void aTimeLimitFiresAtItsDeadlineAndNotBefore() {
        assertTimesOut(calls.limitedSleep());
    }

    @Test
    void soDoesAReactiveTimeLimit() {
        assertTimesOut(calls.limitedSilence().toFuture());
    }

    private void assertTimesOut(CompletableFuture<String> answer) {
        flusher.advance(TIME_LIMIT.minusNanos(1));
        assertThat(answer).isNotDone();

        flusher.advance(ofNanos(1));
        assertThat(answer).isCompletedExceptionally();
        assertThatThrownBy(answer::join).hasCauseInstanceOf(TimeoutException.class);
    }

    @Test
    void aTimeLimitFiresOnALongerHttpDelayOnly(@Value("${partner.url}") String url) {
        assertThat(flusher.await(calls.limitedRequest(url + "/brisk"))).isEqualTo(200);

        assertThatThrownBy(() -> flusher.await(calls.limitedRequest(url + "/slow")))
                .isInstanceOf(TimeoutException.class);
    }

    @Test
    void aBulkheadMakesACallWaitUpToItsTimeOut(@Autowired ExecutorService pool) {
        pool.execute(() -> calls.alone(ofSeconds(90)));
        flusher.flush();

        assertThatThrownBy(() -> calls.alone(Duration.ZERO)).isInstanceOf(BulkheadFullException.class);
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(60));

        calls.alone(Duration.ZERO);
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(90));
    }

    @Test
    void aThreadPoolBulkheadRunsOnTheTimelineAndRefusesWhatItHasNoRoomFor() {
        for (int round = 1; round <= 2; round++) {
            calls.pooled();
            CompletableFuture<String> queued = calls.pooled();

            assertThatThrownBy(() -> flusher.await(calls.pooled())).isInstanceOf(BulkheadFullException.class);

            assertThat(flusher.await(queued)).isEqualTo("rested");
            assertThat(flusher.now()).isEqualTo(start.plus(ofHours(2L * round)));
        }
    }

    @Test
    void aTimerMeasuresVirtualTime(@Autowired MeterRegistry meters) {
        calls.timed();

        assertThat(meters.get("resilience4j.timer.calls").timer().totalTime(TimeUnit.HOURS))
                .isEqualTo(1);
    }

    static String rest(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
        return "rested";
    }

    @Nested
    @ModuleTest(properties = "module-test.time.packages=io.github.resilience4j")
    class InTimePackages {

        @Test
        void aRateLimiterStillWaitsInVirtualTime() {
            calls.patientlyLimited();

            assertThat(calls.patientlyLimited()).isEqualTo(start.plus(ofMinutes(1)));
        }
    }

    static class Calls {

        private final HttpClient client = HttpClient.newHttpClient();

        private final Partner partner;

        Calls(Partner partner) {
            this.partner = partner;
        }

        @Retry(name = "partner")
        public String retried() {
            return partner.call();
        }

        @Retry(name = "partner")
        public CompletableFuture<String> retriedAsynchronously() {
            return CompletableFuture.supplyAsync(partner::call);
        }

        @Retry(name = "partner")
        public Mono<String> retriedReactively() {
            return Mono.fromSupplier(partner::call);
        }

        @CircuitBreaker(name = "partner", fallbackMethod = "nameOf")
        public String guarded() {
            return partner.call();
        }

        public String nameOf(Exception failure) {
            return failure.getClass().getSimpleName();
        }

        @RateLimiter(name = "strict")
        public Instant strictlyLimited() {
            return Instant.now();
        }

        @RateLimiter(name = "patient")
        public Instant patientlyLimited() {
            return Instant.now();
        }

        @TimeLimiter(name = "partner")
        public CompletableFuture<Integer> limitedRequest(String url) {
            return client.sendAsync(
                            HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.discarding())
                    .thenApply(HttpResponse::statusCode);
        }

        @TimeLimiter(name = "partner")
        public CompletableFuture<String> limitedSleep() {
            return CompletableFuture.supplyAsync(() -> rest(ofHours(1)));
        }

        @TimeLimiter(name = "partner")
        public Mono<String> limitedSilence() {
            return Mono.never();
        }

        @Timer(name = "partner")
        public String timed() {
            return rest(ofHours(1));
        }

        @Bulkhead(name = "single")
        public String alone(Duration duration) {
            return rest(duration);
        }

        @Bulkhead(name = "pooled", type = Bulkhead.Type.THREADPOOL)
        public CompletableFuture<String> pooled() {
            return CompletableFuture.completedFuture(rest(ofHours(1)));
        }
    }
}
