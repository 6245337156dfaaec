package org.example.early;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import jakarta.annotation.PreDestroy;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;

/** In a package of its own, so that no other test has it rewritten before it is initialized. */
public class EarlyStatics implements Function<Duration, Future<Instant>> {

    private static final Clock CLOCK = Clock.systemUTC();

    @Override
    public Future<Instant> apply(Duration delay) {
        return Timers.INSTANCE.pool.schedule(CLOCK::instant, delay.toMillis(), MILLISECONDS);
    }

    @PreDestroy
    void shutDown() {
        Timers.INSTANCE.pool.shutdownNow();
    }

    private static final class Timers {

        static final Timers INSTANCE = new Timers();

        final ScheduledExecutorService pool = Executors.newSingleThreadScheduledExecutor(task -> {
            Thread thread = new Thread(task);
            thread.setDaemon(true);
            return thread;
        });
    }
}
