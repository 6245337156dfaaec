package consumer;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.CacheBuilder;
import io.github.resilience4j.bulkhead.ThreadPoolBulkhead;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.ratelimiter.RateLimiter;
import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import io.github.resilience4j.ratelimiter.internal.SemaphoreBasedRateLimiter;
import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestClassOrder;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.springframework.beans.factory.annotation.Autowired;

/** Caches and guards in static fields, used by plain tests before, after and beside module tests. */
@TestClassOrder(ClassOrderer.OrderAnnotation.class)
class StaticStateTests {

    @Nested
    @Order(1)
    class Before {

        @Test
        void aPlainTestUsesThemFirst() {
            Shared.CACHES.forEach(cache -> cache.put("plain", "first"));

            assertThat(Shared.LIMITERS).allMatch(RateLimiter::acquirePermission);
            assertThat(Shared.RETRY.executeSupplier(() -> "up")).isEqualTo("up");
            assertThat(Shared.BULKHEAD.executeSupplier(() -> "up")).succeedsWithin(ofSeconds(10));
        }
    }

    @Nested
    @Order(2)
    @ModuleTest(Shared.class)
    class InEachModuleTest {

        @Autowired
        Flusher flusher;

        @RepeatedTest(3)
        void whatAnotherLeftInACacheHasExpired() {
            assertThat(Shared.CACHES).allMatch(cache -> cache.put("a", "old") == null);

            flusher.advance(ofMinutes(59));
            assertThat(Shared.CACHES).allMatch(cache -> cache.containsKey("a"));

            flusher.advance(ofMinutes(1));
            assertThat(Shared.CACHES).allMatch(cache -> cache.put("a", "left") == null);
        }

        @RepeatedTest(2)
        void aLoadThatWasDroppedIsMadeAgain() {
            assertThat(flusher.await(Shared.LOADS.get("dropped", key -> "loaded")))
                    .isEqualTo("loaded");

            Shared.LOADS.synchronous().invalidateAll();
            assertThat(Shared.LOADS.get("dropped", key -> "never")).isNotDone();
        }

        @RepeatedTest(3)
        void aRateLimiterBeginsANewPeriod() {
            for (RateLimiter limiter : Shared.LIMITERS) {
                Instant start = flusher.now();

                assertThat(limiter.acquirePermission()).isTrue();
                assertThat(flusher.now()).isEqualTo(start);

                assertThat(limiter.acquirePermission()).isTrue();
                assertThat(flusher.now()).isEqualTo(start.plus(ofHours(1)));
            }
        }

        @RepeatedTest(2)
        void theWaitOfABreakerThatWasLeftOpenIsOver() {
            assertThat(Shared.BREAKER.tryAcquirePermission()).isTrue();

            flusher.advance(ofDays(1));
            Shared.BREAKER.transitionToOpenState();
            assertThat(Shared.BREAKER.tryAcquirePermission()).isFalse();
        }

        @RepeatedTest(2)
        void failuresLeaveATimeWindow() {
            Shared.WINDOW.onError(0, TimeUnit.SECONDS, new IllegalStateException());
            flusher.advance(ofSeconds(5));
            Shared.WINDOW.onError(0, TimeUnit.SECONDS, new IllegalStateException());
            assertThat(Shared.WINDOW.getMetrics().getNumberOfFailedCalls()).isEqualTo(2);

            flusher.advance(ofHours(1));
            Shared.WINDOW.onError(0, TimeUnit.SECONDS, new IllegalStateException());
            assertThat(Shared.WINDOW.getMetrics().getNumberOfFailedCalls()).isOne();
        }

        @RepeatedTest(2)
        void aRetryInABulkheadBacksOffInVirtualTime() {
            Instant start = flusher.now();
            Supplier<Instant> secondTry = () -> Instant.now().equals(start) ? null : Instant.now();

            assertThat(flusher.await(Shared.BULKHEAD
                            .executeSupplier(Retry.decorateSupplier(Shared.RETRY, secondTry))
                            .toCompletableFuture()))
                    .isEqualTo(start.plus(ofHours(1)));
        }
    }

    @Nested
    @Order(3)
    class Afterwards {

        @Test
        void aPlainTestFindsNothingInTheFuture() {
            assertThat(Shared.BREAKER.tryAcquirePermission()).isTrue();
            assertThat(Shared.BULKHEAD
                            .executeSupplier(Instant::now)
                            .toCompletableFuture()
                            .join())
                    .isBetween(Instant.now().minusSeconds(60), Instant.now());
            assertThat(Shared.LIMITERS.get(0).getMetrics().getAvailablePermissions())
                    .isOne();
            assertThat(Shared.CACHES).noneMatch(cache -> cache.containsKey("a"));
        }

        @Test
        void aPlainTestBesideAModuleTestKeepsRealTime() {
            SummaryGeneratingListener outcome = new SummaryGeneratingListener();

            LauncherFactory.create()
                    .execute(
                            LauncherDiscoveryRequestBuilder.request()
                                    .selectors(selectClass(ModuleCase.class), selectClass(PlainCase.class))
                                    .configurationParameters(Map.of(
                                            "junit.jupiter.execution.parallel.enabled", "true",
                                            "junit.jupiter.execution.parallel.mode.classes.default", "concurrent",
                                            "junit.jupiter.execution.parallel.config.strategy", "fixed",
                                            "junit.jupiter.execution.parallel.config.fixed.parallelism", "3"))
                                    .build(),
                            outcome);

            assertThat(outcome.getSummary().getFailures())
                    .extracting(failure -> failure.getException())
                    .isEmpty();
            assertThat(outcome.getSummary().getTestsSucceededCount()).isEqualTo(2);
        }
    }

    @ModuleTest(Shared.class)
    static class ModuleCase {

        @Test
        void keepsItsEntry() throws InterruptedException {
            Shared.BRIEF.put("module", "kept");
            Shared.BEGUN.countDown();
            Shared.ENDED.await();

            assertThat(Shared.BRIEF.getIfPresent("module")).isEqualTo("kept");
        }
    }

    static class PlainCase {

        @Test
        void seesItsEntryExpire() throws InterruptedException {
            try {
                Shared.BEGUN.await();
                Shared.BRIEF.put("plain", "gone");
                Thread.sleep(50);

                assertThat(Shared.BRIEF.getIfPresent("plain")).isNull();
            } finally {
                Shared.ENDED.countDown();
            }
        }
    }

    static class Shared {

        static final CountDownLatch BEGUN = new CountDownLatch(1);

        static final CountDownLatch ENDED = new CountDownLatch(1);

        static final com.google.common.cache.Cache<String, String> BRIEF =
                CacheBuilder.newBuilder().expireAfterWrite(ofMillis(20)).build();

        static final List<Map<Object, Object>> CACHES = List.of(
                Caffeine.newBuilder().expireAfterWrite(ofHours(1)).build().asMap(),
                CacheBuilder.newBuilder().expireAfterWrite(ofHours(1)).build().asMap());

        static final AsyncCache<String, String> LOADS = Caffeine.newBuilder().buildAsync();

        static final RateLimiterConfig HOURLY = RateLimiterConfig.custom()
                .limitForPeriod(1)
                .limitRefreshPeriod(ofHours(1))
                .timeoutDuration(ofHours(2))
                .build();

        static final List<RateLimiter> LIMITERS =
                List.of(RateLimiter.of("atomic", HOURLY), new SemaphoreBasedRateLimiter("semaphore", HOURLY));

        static final CircuitBreaker BREAKER = CircuitBreaker.ofDefaults("partner");

        static final CircuitBreaker WINDOW = CircuitBreaker.of(
                "window",
                CircuitBreakerConfig.custom()
                        .slidingWindowType(CircuitBreakerConfig.SlidingWindowType.TIME_BASED)
                        .slidingWindowSize(10)
                        .build());

        static final ThreadPoolBulkhead BULKHEAD = ThreadPoolBulkhead.ofDefaults("partner");

        static final Retry RETRY = Retry.of(
                "partner",
                RetryConfig.custom()
                        .waitDuration(ofHours(1))
                        .retryOnResult(result -> result == null)
                        .build());
    }
}
