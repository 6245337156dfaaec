package library;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.google.common.base.Stopwatch;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.time.Duration;

/** Stands for a library: it is outside the application's package. */
public class Memos {

    private final LoadingCache<String, String> caffeine = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofHours(1))
            .buildAsync((String key) -> key + Thread.currentThread().getName())
            .synchronous();

    private final Cache<String, Object> guava =
            CacheBuilder.newBuilder().expireAfterWrite(Duration.ofHours(1)).build();

    public String fromCaffeine() {
        return caffeine.get("loaded by ");
    }

    public Object fromGuava() {
        return guava.asMap().computeIfAbsent("memo", key -> new Object());
    }

    public void pollFor(Duration duration) throws InterruptedException {
        Stopwatch watch = Stopwatch.createStarted();
        while (watch.elapsed().compareTo(duration) < 0) {
            Thread.sleep(1);
        }
    }
}
