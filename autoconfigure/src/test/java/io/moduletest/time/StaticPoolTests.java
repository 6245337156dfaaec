package io.moduletest.time;

import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.util.Comparator;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

/** The twin that each test gets of a static pool does what that pool would. */
@ModuleTest({StaticPoolTests.Pools.class, Diary.class})
@SuppressWarnings("FutureReturnValueIgnored")
class StaticPoolTests {

    @Autowired
    Flusher flusher;

    @Autowired
    Diary diary;

    @Test
    void itRanksItsTasks() {
        Pools.RANKED.execute(new Ranked(9, diary.working("first", ofSeconds(1))));
        Pools.RANKED.execute(new Ranked(3, diary.noting("low")));
        Pools.RANKED.execute(new Ranked(1, diary.noting("high")));

        flusher.drain();

        assertThat(diary.entries()).containsExactly("first begins@0", "first ends@1", "high@1", "low@1");
    }

    @Test
    void aRemovedTaskNeverRuns() {
        Ranked removed = new Ranked(1, diary.noting("removed"));
        Pools.RANKED.execute(removed);
        Pools.RANKED.execute(new Ranked(2, diary.noting("kept")));

        assertThat(Pools.RANKED.remove(removed)).isTrue();
        flusher.flush();

        assertThat(diary.entries()).containsExactly("kept@0");
    }

    @RepeatedTest(2)
    void itIsResized() {
        Pools.TIMER.setCorePoolSize(2);
        Pools.TIMER.execute(diary.working("a", ofSeconds(5)));
        Pools.TIMER.execute(diary.working("b", ofSeconds(5)));

        flusher.drain();

        assertThat(diary.elapsed()).isEqualTo(ofSeconds(5));
        assertThat(Pools.TIMER.getCorePoolSize()).isEqualTo(2);
        Pools.TIMER.setCorePoolSize(1);
    }

    @Test
    void itCountsADelayFromTheEnd() {
        Pools.TIMER.scheduleWithFixedDelay(diary.working("job", ofSeconds(3)), 0, 10, SECONDS);

        flusher.advance(ofSeconds(14));

        assertThat(diary.entries()).containsExactly("job begins@0", "job ends@3", "job begins@13");
    }

    @Test
    void aForkJoinPoolBecomesIdleInVirtualTime() {
        Pools.FORK_JOIN.execute(diary.working("task", ofSeconds(60)));

        assertThat(Pools.FORK_JOIN.awaitQuiescence(59, SECONDS)).isFalse();
        assertThat(Pools.FORK_JOIN.awaitQuiescence(2, SECONDS)).isTrue();
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(60));
    }

    record Ranked(int rank, Runnable work) implements Runnable {
        @Override
        public void run() {
            work.run();
        }
    }

    static class Pools {

        static final ThreadPoolExecutor RANKED = new ThreadPoolExecutor(
                1,
                1,
                0,
                SECONDS,
                new PriorityBlockingQueue<>(1, Comparator.comparingInt(task -> ((Ranked) task).rank())));

        static final ScheduledThreadPoolExecutor TIMER = new ScheduledThreadPoolExecutor(1);

        static final ForkJoinPool FORK_JOIN = new ForkJoinPool(2);
    }
}
