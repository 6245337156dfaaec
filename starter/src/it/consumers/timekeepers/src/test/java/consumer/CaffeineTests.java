package consumer;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.github.benmanes.caffeine.cache.Scheduler;
import com.github.benmanes.caffeine.cache.Ticker;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import library.Memos;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(CaffeineTests.Quotes.class)
class CaffeineTests {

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
        LoadingCache<String, String> cache = quotes.expiring().build(quotes::load);
        cache.get("a");

        flusher.advance(ofHours(1).minusNanos(2));
        assertThat(cache.asMap().values()).containsExactly("old");

        flusher.advance(ofNanos(2));
        assertThat(cache.asMap().values().iterator()).isExhausted();
        assertThat(cache.get("a")).isEqualTo("new");
    }

    @Test
    void aRefreshIsATaskOnTheTimeline() {
        LoadingCache<String, String> cache =
                Caffeine.newBuilder().refreshAfterWrite(ofHours(1)).build(quotes::load);
        cache.get("a");
        flusher.advance(ofMinutes(61));

        assertThat(cache.get("a")).isEqualTo("old");
        verify(partner).call();

        flusher.flush();
        assertThat(cache.get("a")).isEqualTo("new");
    }

    @Test
    void soIsAnAsynchronousLoadAndAWaitForItIsVirtual() {
        Instant start = flusher.now();
        AsyncLoadingCache<String, String> cache = Caffeine.newBuilder().buildAsync(quotes::loadSlowly);

        CompletableFuture<String> first = cache.get("a");
        verifyNoInteractions(partner);

        assertThat(cache.synchronous().get("a")).isEqualTo("old");
        assertThat(first).isDone();
        assertThat(flusher.now()).isEqualTo(start.plus(ofMinutes(1)));
    }

    @Test
    void theSystemSchedulerRemovesAnEntryThatNobodyAsksFor() {
        List<Instant> removals = new ArrayList<>();
        Instant start = flusher.now();
        Cache<String, String> cache = quotes.expiring()
                .scheduler(Scheduler.systemScheduler())
                .removalListener((key, value, cause) -> removals.add(Instant.now()))
                .build();
        cache.put("a", "old");

        flusher.drain();

        assertThat(removals).hasSize(1);
        assertThat(removals.get(0)).isBetween(start.plusSeconds(3599), start.plusSeconds(3602));
    }

    @Test
    void evictionIsDoneAtOnceAndLeavesNoTask() {
        Cache<Integer, Integer> cache = Caffeine.newBuilder().maximumSize(2).build();

        List.of(1, 2, 3, 4).forEach(key -> cache.put(key, key));

        assertThat(cache.estimatedSize()).isEqualTo(2);
        assertThat(flusher.pending()).isEmpty();
    }

    @Test
    void aLoaderMayLookAtItsOwnCache() {
        Cache<String, String> cache = quotes.expiring().build();
        cache.put("a", "old");
        cache.put("b", "old");
        flusher.advance(ofHours(2));

        cache.asMap().compute("a", (key, old) -> "new " + cache.getIfPresent("b"));

        assertThat(cache.asMap()).hasSize(1).containsEntry("a", "new null");
    }

    @Test
    void aTickerOfTheApplicationsOwnIsKept() {
        AtomicLong nanos = new AtomicLong();
        LoadingCache<String, String> cache =
                quotes.expiring().ticker(nanos::get).build(quotes::load);
        cache.get("a");

        flusher.advance(ofDays(1));
        assertThat(cache.get("a")).isEqualTo("old");

        nanos.set(ofHours(1).toNanos());
        assertThat(cache.get("a")).isEqualTo("new");
    }

    @Test
    void theSystemTickerReadsTheTimeline() {
        assertThat(Ticker.systemTicker().read()).isEqualTo(System.nanoTime());
    }

    @Test
    void aRealThreadSeesTheTimeOfTheTest() {
        LoadingCache<String, String> cache = quotes.expiring().build(quotes::load);
        cache.get("a");
        flusher.advance(ofHours(1));

        assertThat(CompletableFuture.supplyAsync(() -> cache.getIfPresent("a")).join())
                .isNull();
    }

    @Test
    void aCacheInsideALibraryKeepsRealTimeAndThreads() {
        Memos memos = new Memos();
        String first = memos.fromCaffeine();

        flusher.advance(ofDays(1));

        assertThat(memos.fromCaffeine()).isSameAs(first).doesNotContain("module-test");
    }

    record Quotes(Partner partner) {

        Caffeine<Object, Object> expiring() {
            return Caffeine.newBuilder().expireAfterWrite(ofHours(1));
        }

        String load(String key) {
            return partner.call();
        }

        String loadSlowly(String key) throws InterruptedException {
            TimeUnit.MINUTES.sleep(1);
            return load(key);
        }
    }
}
