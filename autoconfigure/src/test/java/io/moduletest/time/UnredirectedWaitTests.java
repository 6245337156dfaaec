package io.moduletest.time;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.timeout;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.locks.ReentrantLock;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import reactor.core.publisher.Mono;

@ModuleTest({UnredirectedWaitTests.Ledger.class, Diary.class})
@SuppressWarnings("FutureReturnValueIgnored")
class UnredirectedWaitTests {

    @Autowired
    Flusher flusher;

    @Autowired
    Diary diary;

    @Autowired
    Ledger ledger;

    @Autowired
    ScheduledExecutorService pool;

    @Test
    void mockitosTimeoutRunsQueuedWork() {
        Runnable listener = mock(Runnable.class);
        pool.execute(listener);

        verify(listener, timeout(10_000)).run();
        assertThat(diary.elapsed()).isZero();
    }

    @Test
    void underAwaitilityTimeKeepsPaceWithRealTime() {
        pool.schedule(diary.noting("soon"), 50, MILLISECONDS);
        pool.schedule(diary.noting("tomorrow"), 1, DAYS);

        Awaitility.await().until(() -> !diary.entries().isEmpty());

        assertThat(diary.entries()).containsExactly("soon@0");
    }

    @Test
    void blockingOnAMonoDrivesTheTimeline() {
        CompletableFuture<String> answer = new CompletableFuture<>();
        pool.schedule(() -> answer.complete("answer"), 1, HOURS);

        assertThat(Mono.fromFuture(answer).block()).isEqualTo("answer");
        assertThat(diary.elapsed()).isEqualTo(ofHours(1));
    }

    @Test
    void objectWaitDrivesTheTimeline() throws Exception {
        pool.schedule(ledger::open, 1, HOURS);

        ledger.awaitOpening();

        assertThat(diary.elapsed()).isEqualTo(ofHours(1));
    }

    @Test
    void aTaskInObjectWaitIsParkedAndGoesOnWhenNotified() {
        pool.submit(() -> {
            ledger.awaitOpening();
            diary.note("open");
            return null;
        });
        pool.schedule(ledger::open, 10, SECONDS);

        flusher.advance(ofMinutes(1));

        assertThat(diary.entries()).containsExactly("open@10");
    }

    @Test
    void aTaskWaitsForTheMonitorOfAParkedOne() {
        pool.execute(() -> ledger.underMonitor(diary.working("a", ofSeconds(5))));
        pool.execute(() -> ledger.underMonitor(diary.working("b", ofSeconds(5))));

        flusher.advance(ofMinutes(1));

        assertThat(diary.entries()).containsExactly("a begins@0", "a ends@5", "b begins@5", "b ends@10");
    }

    @Test
    void aTaskWaitsForTheLockOfAParkedOne() {
        pool.execute(() -> ledger.underLock(diary.working("a", ofSeconds(5))));
        pool.execute(() -> ledger.underLock(diary.working("b", ofSeconds(5))));

        flusher.drain();

        assertThat(diary.entries()).containsExactly("a begins@0", "a ends@5", "b begins@5", "b ends@10");
    }

    @Test
    void theTestWaitsForTheMonitorOfAParkedTask() {
        pool.execute(() -> ledger.underMonitor(diary.working("a", ofSeconds(5))));
        flusher.flush();

        ledger.underMonitor(diary.noting("test"));

        assertThat(diary.entries()).containsExactly("a begins@0", "a ends@5", "test@5");
    }

    @Test
    void aRealPauseInATaskLetsNoOtherStart() {
        pool.execute(() -> {
            Diary.pauseReally(ofMillis(100));
            diary.note("slow");
        });
        pool.execute(diary.noting("next"));

        flusher.flush();

        assertThat(diary.entries()).containsExactly("slow@0", "next@0");
    }

    @Test
    void timeDoesNotRunAwayFromARealThread() {
        pool.scheduleAtFixedRate(diary.noting("tick"), 1, 1, SECONDS);
        CompletableFuture<String> answer = new CompletableFuture<>();
        new Thread(() -> {
                    Diary.pauseReally(ofMillis(300));
                    answer.complete("answer");
                })
                .start();

        assertThat(flusher.await(answer)).isEqualTo("answer");
        assertThat(diary.entries()).isEmpty();
    }

    @Test
    void aTimedWaitGivesReactorItsRealTime() throws Exception {
        assertThat(Mono.delay(ofMillis(300)).toFuture().get(10, SECONDS)).isZero();
    }

    static class Ledger {

        private final ReentrantLock lock = new ReentrantLock();

        private boolean open;

        synchronized void open() {
            open = true;
            notifyAll();
        }

        synchronized void awaitOpening() throws InterruptedException {
            while (!open) {
                wait();
            }
        }

        synchronized void underMonitor(Runnable work) {
            work.run();
        }

        void underLock(Runnable work) {
            lock.lock();
            try {
                work.run();
            } finally {
                lock.unlock();
            }
        }
    }
}
