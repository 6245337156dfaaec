package io.moduletest.time;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.moduletest.ModuleTest;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Clock;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(Diary.class)
@SuppressWarnings("FutureReturnValueIgnored")
class FlusherTests {

    @Autowired
    Flusher flusher;

    @Autowired
    Diary diary;

    @Autowired
    Clock clock;

    @Autowired
    ScheduledExecutorService pool;

    @Test
    void runsNothingUntilFlushed() {
        pool.execute(diary.noting("task"));
        Diary.pauseReally(ofMillis(50));
        assertThat(diary.entries()).isEmpty();

        flusher.flush();
        assertThat(diary.entries()).containsExactly("task@0");
    }

    @Test
    void flushRunsWhatTasksQueueAndLeavesLaterWork() {
        pool.execute(() -> pool.execute(diary.noting("second")));
        pool.schedule(diary.noting("later"), 1, NANOSECONDS);

        flusher.flush();

        assertThat(diary.entries()).containsExactly("second@0");
        assertThat(diary.elapsed()).isZero();
    }

    @Test
    void runsATaskAtItsDeadlineAndNotBefore() {
        pool.schedule(diary.noting("due"), 30, SECONDS);

        flusher.advance(ofSeconds(30).minusNanos(1));
        assertThat(diary.entries()).isEmpty();

        flusher.advance(ofNanos(1));
        assertThat(diary.entries()).containsExactly("due@30");
    }

    @Test
    void runsTasksByDueTimeAndThenInTheOrderSubmitted() {
        pool.schedule(diary.noting("c"), 2, SECONDS);
        pool.schedule(diary.noting("a"), 1, SECONDS);
        pool.schedule(diary.noting("b"), 1, SECONDS);
        Instant target = flusher.now().plusSeconds(5);

        flusher.advanceTo(target);

        assertThat(diary.entries()).containsExactly("a@1", "b@1", "c@2");
        assertThat(clock.instant()).isEqualTo(target).isEqualTo(flusher.now());
    }

    @Test
    void drainStopsAtTheLastTaskThatDoesNotRepeat() {
        pool.scheduleAtFixedRate(diary.noting("tick"), 40, 40, SECONDS);
        pool.schedule(diary.working("job", ofSeconds(30)), 60, SECONDS);

        flusher.drain();

        assertThat(diary.entries()).containsExactly("tick@40", "job begins@60", "tick@80", "job ends@90");
        assertThat(flusher.pending()).singleElement().matches(PendingTask::periodic);
    }

    @Test
    void awaitAdvancesJustUntilTheFutureIsDone() {
        pool.schedule(diary.noting("later"), 2, HOURS);

        assertThat(flusher.await(pool.schedule(() -> "value", 1, HOURS))).isEqualTo("value");

        assertThat(diary.elapsed()).isEqualTo(ofHours(1));
        assertThat(diary.entries()).isEmpty();
    }

    @Test
    void awaitThrowsTheCauseItself() {
        IOException cause = new IOException("disk full");
        Future<?> failing = pool.submit(() -> {
            throw cause;
        });

        assertThatThrownBy(() -> flusher.await(failing)).isSameAs(cause);
    }

    @Test
    void listsPendingTasksInTheirOrderWithTheirOrigin() {
        Instant start = flusher.now();
        pool.scheduleWithFixedDelay(() -> {}, 2, 2, SECONDS);
        pool.schedule(() -> {}, 1, SECONDS);
        pool.schedule(() -> {}, 1, SECONDS).cancel(false);

        assertThat(flusher.pending())
                .allSatisfy(task -> assertThat(task.description()).contains("listsPendingTasks", "(FlusherTests.java:"))
                .extracting(PendingTask::due, PendingTask::periodic)
                .containsExactly(tuple(start.plusSeconds(1), false), tuple(start.plusSeconds(2), true));
    }

    @Test
    void refusesToGoBack() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> flusher.advance(ofNanos(-1)))
                .withMessageContaining("negative");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> flusher.advanceTo(flusher.now().minusNanos(1)))
                .withMessageContainingAll("in the past", "module-test.time.start");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> flusher.advanceTo(Instant.MAX))
                .withMessageContaining("292 years");
    }

    @Test
    void leavesATaskThatIsNeverDue() {
        pool.schedule(diary.noting("never"), Long.MAX_VALUE, DAYS);

        flusher.drain();

        assertThat(diary.entries()).isEmpty();
        assertThat(diary.elapsed()).isZero();
    }

    @Test
    void refusesToBeDrivenFromATask() {
        Future<?> task = pool.submit(flusher::flush);

        assertThatIllegalStateException().isThrownBy(() -> flusher.await(task)).withMessageContaining("from a task");
    }

    @Test
    void letsATaskAwait() {
        Future<String> outer = pool.submit(() -> flusher.await(pool.schedule(() -> "inner", 1, MINUTES)));

        assertThat(flusher.await(outer)).isEqualTo("inner");
    }

    @Test
    void hidesTheTestsThreadLocalsFromTasks() {
        ThreadLocal<String> user = new ThreadLocal<>();
        user.set("ada");

        assertThat(flusher.await(pool.submit(() -> Optional.ofNullable(user.get()))))
                .isEmpty();
    }

    @Test
    void aNewThreadInheritsWhatIsInheritable() {
        ThreadLocal<String> user = new InheritableThreadLocal<>();
        user.set("ada");

        assertThat(flusher.await(pool.submit(user::get))).isEqualTo("ada");
    }

    @Test
    void worksWhenTheTestsThreadWasLeftInterrupted() {
        pool.execute(diary.noting("task"));
        Thread.currentThread().interrupt();

        flusher.flush();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(diary.entries()).containsExactly("task@0");
    }

    @Test
    void canBeUsedFromOtherThreads() throws Exception {
        Thread other = new Thread(() -> {
            pool.schedule(diary.noting("task"), 1, MINUTES);
            flusher.advance(ofMinutes(1));
        });
        other.start();
        other.join();

        assertThat(diary.entries()).containsExactly("task@60");
    }

    @Test
    void followsTheTestIntoAPreemptiveTimeOut() {
        Instant seen = assertTimeoutPreemptively(ofSeconds(20), () -> {
            pool.schedule(diary.noting("task"), 1, HOURS).get();
            return Instant.now();
        });

        assertThat(seen).isEqualTo(flusher.now());
        assertThat(diary.entries()).containsExactly("task@3600");
    }

    @Test
    @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void followsTheTestOntoASeparateThread() throws Exception {
        Thread.sleep(ofDays(1).toMillis());

        assertThat(diary.elapsed()).isEqualTo(ofDays(1));
    }

    @Test
    void runsADayOfAJobThatRepeatsEverySecondOnOneThread() {
        AtomicInteger runs = new AtomicInteger();
        Set<Thread> threads = new HashSet<>();
        pool.scheduleAtFixedRate(
                () -> {
                    runs.incrementAndGet();
                    threads.add(Thread.currentThread());
                },
                1,
                1,
                SECONDS);

        flusher.advance(ofDays(2));

        assertThat(runs).hasValue(172_800);
        assertThat(threads).hasSize(1);
    }

    @Test
    void keepsNothingOfTasksThatHaveRun() {
        Runnable task = diary.noting("first");
        WeakReference<Runnable> reference = new WeakReference<>(task);
        pool.execute(task);
        task = null;
        pool.execute(diary.noting("second"));
        flusher.flush();

        System.gc();

        assertThat(reference.get()).isNull();
    }
}
