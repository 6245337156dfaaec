package consumer;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;

import com.google.common.base.Stopwatch;
import com.google.common.base.Suppliers;
import com.google.common.base.Ticker;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.util.concurrent.RateLimiter;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import library.Memos;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(GuavaTickerTests.Quotes.class)
class GuavaTickerTests {

    @Autowired
    Quotes quotes;

    @Autowired
    Partner partner;

    @Autowired
    Flusher flusher;

    @BeforeEach
    void answerAnew() {
        given(partner.call()).willReturn("old", "new");
    }

    @Test
    void anEntryExpiresOnTimeAndNotBefore() {
        LoadingCache<String, String> cache = quotes.in(CacheBuilder.newBuilder().expireAfterWrite(ofHours(1)));
        cache.getUnchecked("a");

        flusher.advance(ofHours(1).minusNanos(1));
        assertThat(cache.asMap().containsValue("old")).isTrue();

        flusher.advance(ofNanos(1));
        assertThat(cache.asMap().keySet().iterator()).isExhausted();
        assertThat(cache.getUnchecked("a")).isEqualTo("new");
    }

    @Test
    void anEntryIsRefreshed() {
        LoadingCache<String, String> cache = quotes.in(CacheBuilder.newBuilder().refreshAfterWrite(ofHours(1)));
        cache.getUnchecked("a");

        flusher.advance(ofMinutes(61));

        assertThat(cache.getUnchecked("a")).isEqualTo("new");
    }

    @Test
    void aWaitForAnotherThreadsLoadIsVirtual(@Autowired ExecutorService pool) {
        given(partner.call()).will(call -> Resilience4jTests.rest(ofHours(1)));
        LoadingCache<String, String> cache = quotes.in(CacheBuilder.newBuilder());
        pool.execute(() -> cache.getUnchecked("a"));
        flusher.flush();

        assertThat(cache.getUnchecked("a")).isEqualTo("rested");
        verify(partner).call();
    }

    @Test
    void aMemoizedValueExpires() {
        Supplier<String> quote = Suppliers.memoizeWithExpiration(partner::call, 1, TimeUnit.HOURS);
        quote.get();

        flusher.advance(ofHours(1).minusNanos(1));
        assertThat(quote.get()).isEqualTo("old");

        flusher.advance(ofNanos(1));
        assertThat(quote.get()).isEqualTo("new");
    }

    @Test
    void aStopwatchAndTheSystemTickerReadTheTimeline() {
        Stopwatch watch = Stopwatch.createStarted();

        flusher.advance(ofHours(1));

        assertThat(watch.elapsed()).isEqualTo(ofHours(1));
        assertThat(Ticker.systemTicker().read()).isEqualTo(System.nanoTime());
    }

    @Test
    void aRateLimiterWaitsInVirtualTime() {
        Instant start = flusher.now();
        RateLimiter limiter = RateLimiter.create(0.01);
        limiter.acquire();

        assertThat(limiter.tryAcquire()).isFalse();
        limiter.acquire();

        assertThat(flusher.now()).isEqualTo(start.plusSeconds(100));
    }

    @Test
    void onARealThreadEachPermitTakesOneIntervalAtMost() {
        RateLimiter limiter = RateLimiter.create(100);

        List<Double> waits = CompletableFuture.supplyAsync(
                        () -> List.of(limiter.acquire(), limiter.acquire(), limiter.acquire(), limiter.acquire()))
                .join();

        assertThat(waits).containsExactly(0.0, 0.01, 0.01, 0.01);
    }

    @Test
    void aLibrarysOwnCacheAndStopwatchKeepRealTime() throws InterruptedException {
        Memos memos = new Memos();
        Object first = memos.fromGuava();

        flusher.advance(ofDays(1));
        memos.pollFor(ofMillis(5));

        assertThat(memos.fromGuava()).isSameAs(first);
    }

    record Quotes(Partner partner) {

        LoadingCache<String, String> in(CacheBuilder<Object, Object> builder) {
            return builder.build(CacheLoader.from(key -> partner.call()));
        }
    }
}
