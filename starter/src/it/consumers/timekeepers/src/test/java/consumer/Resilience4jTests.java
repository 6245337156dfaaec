package consumer;

import static java.time.Duration.ofDays;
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

import io.github.resilience4j.bulkhead.ThreadPoolBulkhead;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.core.IntervalFunction;
import io.github.resilience4j.retry.RetryConfig;
import io.github.resilience4j.retry.RetryRegistry;
import io.github.resilience4j.retry.annotation.Retry;
import io.github.resilience4j.spring6.fallback.FallbackDecorators;
import io.github.resilience4j.spring6.fallback.FallbackExecutor;
import io.github.resilience4j.spring6.retry.configure.RetryAspect;
import io.github.resilience4j.spring6.retry.configure.RetryConfigurationProperties;
import io.github.resilience4j.spring6.spelresolver.SpelResolver;
import io.github.resilience4j.spring6.timelimiter.configure.TimeLimiterAspect;
import io.github.resilience4j.spring6.timelimiter.configure.TimeLimiterConfigurationProperties;
import io.github.resilience4j.timelimiter.TimeLimiterConfig;
import io.github.resilience4j.timelimiter.TimeLimiterRegistry;
import io.github.resilience4j.timelimiter.annotation.TimeLimiter;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.time.Flusher;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@ModuleTest({Resilience4jTests.Aspects.class, Resilience4jTests.Calls.class})
class Resilience4jTests {

    private static final Duration TIME_LIMIT = ofSeconds(1);

    @Autowired
    Calls calls;

    @Autowired
    Partner partner;

    @Autowired
    Flusher flusher;

    @Test
    @Preset("down-twice")
    void aSynchronousRetryCallsAgainAfterEachBackOffAndNotBefore(@Autowired ExecutorService pool) {
        Future<String> answer = pool.submit(calls::retried);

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
        Instant start = flusher.now();

        assertThat(calls.retried()).isEqualTo("up");

        assertThat(flusher.now()).isEqualTo(start.plus(ofMinutes(3)));
    }

    @Test
    void anAsynchronousRetryBacksOffInRealTime() {
        given(partner.call()).willReturn(null, "up");
        Instant start = flusher.now();

        assertThat(flusher.await(calls.retriedAsynchronously())).isEqualTo("up");

        assertThat(flusher.now()).isEqualTo(start);
    }

    @Test
    void aCircuitBreakerStaysOpenWhileVirtualTimePasses() {
        CircuitBreaker breaker = openBreaker();

        flusher.advance(ofDays(1));

        assertThat(breaker.tryAcquirePermission()).isFalse();
    }

    @Test
    void aThreadPoolBulkheadRunsItsTaskWithoutTheFlusher() throws Exception {
        try (ThreadPoolBulkhead bulkhead = ThreadPoolBulkhead.ofDefaults("partner")) {
            CompletableFuture<Instant> read =
                    bulkhead.executeSupplier(Instant::now).toCompletableFuture();

            assertThat(flusher.pending()).isEmpty();
            assertThat(flusher.await(read)).isNotEqualTo(flusher.now());
        }
    }

    @Test
    void aTimeLimitFiresOnAnHttpDelay(@Value("${partner.url}") String url) {
        assertThatThrownBy(() -> flusher.await(calls.limitedRequest(url + "/slow")))
                .isInstanceOf(TimeoutException.class);
    }

    @Test
    void aTimeLimitDoesNotFireOnAVirtualSleep() {
        assertThat(flusher.await(calls.limitedSleep())).isEqualTo("rested");
    }

    private static CircuitBreaker openBreaker() {
        CircuitBreaker breaker = CircuitBreaker.of(
                "partner",
                CircuitBreakerConfig.custom()
                        .waitDurationInOpenState(ofHours(1))
                        .build());
        breaker.transitionToOpenState();
        return breaker;
    }

    @Nested
    @ModuleTest(properties = "module-test.time.packages=io.github.resilience4j")
    class InTimePackages {

        @Test
        void aTimeLimitFiresOnAVirtualSleepAtItsDeadlineAndNotBefore() {
            CompletableFuture<String> answer = calls.limitedSleep();

            flusher.advance(TIME_LIMIT.minusNanos(1));
            assertThat(answer).isNotDone();

            flusher.advance(ofNanos(1));
            assertThat(answer).isCompletedExceptionally();
            assertThatThrownBy(answer::join).hasCauseInstanceOf(TimeoutException.class);
        }

        @Test
        void aTimeLimitDoesNotFireOnAnHttpDelay(@Value("${partner.url}") String url) {
            assertThat(flusher.await(calls.limitedRequest(url + "/slow"))).isEqualTo(200);
        }

        @Test
        void aCircuitBreakerLetsACallThroughAfterItsWaitAndNotBefore() {
            CircuitBreaker breaker = openBreaker();

            flusher.advance(ofHours(1));
            assertThat(breaker.tryAcquirePermission()).isFalse();

            flusher.advance(ofNanos(1));
            assertThat(breaker.tryAcquirePermission()).isTrue();
        }
    }

    /** Resilience4j has an auto-configuration for each major version of Boot, and these aspects serve both. */
    @Configuration
    static class Aspects {

        private final SpelResolver names = (method, arguments, name) -> name;

        private final FallbackExecutor fallbacks = new FallbackExecutor(names, new FallbackDecorators(List.of()));

        @Bean
        RetryAspect retryAspect() {
            RetryRegistry retries = RetryRegistry.ofDefaults();
            retries.retry(
                    "patient",
                    RetryConfig.custom()
                            .intervalFunction(IntervalFunction.ofExponentialBackoff(ofMinutes(1), 2))
                            .build());
            retries.retry(
                    "brisk",
                    RetryConfig.custom()
                            .waitDuration(ofMillis(50))
                            .retryOnResult(result -> result == null)
                            .build());
            return new RetryAspect(new RetryConfigurationProperties(), retries, List.of(), fallbacks, names, null);
        }

        @Bean
        TimeLimiterAspect timeLimiterAspect() {
            TimeLimiterRegistry limits = TimeLimiterRegistry.of(
                    TimeLimiterConfig.custom().timeoutDuration(TIME_LIMIT).build());
            return new TimeLimiterAspect(
                    limits, new TimeLimiterConfigurationProperties(), List.of(), fallbacks, names, null);
        }
    }

    static class Calls {

        private final HttpClient client = HttpClient.newHttpClient();

        private final Partner partner;

        Calls(Partner partner) {
            this.partner = partner;
        }

        @Retry(name = "patient")
        public String retried() {
            return partner.call();
        }

        @Retry(name = "brisk")
        public CompletableFuture<String> retriedAsynchronously() {
            return CompletableFuture.completedFuture(partner.call());
        }

        @TimeLimiter(name = "partner")
        public CompletableFuture<Integer> limitedRequest(String url) {
            return client.sendAsync(
                            HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.discarding())
                    .thenApply(HttpResponse::statusCode);
        }

        @TimeLimiter(name = "partner")
        public CompletableFuture<String> limitedSleep() {
            return CompletableFuture.supplyAsync(() -> {
                try {
                    TimeUnit.HOURS.sleep(1);
                } catch (InterruptedException ex) {
                    Thread.currentThread().interrupt();
                }
                return "rested";
            });
        }
    }
}
