package io.moduletest.time;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@SuppressWarnings("FutureReturnValueIgnored")
class NeverHangsTests {

    @Nested
    @ModuleTest(
            value = Diary.class,
            properties = {"module-test.time.max-tasks=500", "module-test.time.timeout=500ms"})
    class Limits {

        @Autowired
        Flusher flusher;

        @Autowired
        ScheduledExecutorService pool;

        void resubmit() {
            pool.execute(this::resubmit);
        }

        void reschedule() {
            pool.schedule(this::reschedule, 1, SECONDS);
        }

        @Test
        void aTaskThatResubmitsItselfFailsTheFlush() {
            resubmit();

            assertThatThrownBy(flusher::flush)
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContainingAll(
                            "flush() ran 500 tasks at one instant",
                            "Limits.resubmit(NeverHangsTests.java:",
                            "max-tasks");
        }

        @Test
        void exactlyTheLimitIsAllowed() {
            IntStream.range(0, 500).forEach(i -> pool.execute(() -> {}));

            flusher.flush();

            assertThat(flusher.pending()).isEmpty();
        }

        @Test
        void aTaskThatReschedulesItselfFailsTheDrainButNotAnAdvance() {
            reschedule();
            flusher.advance(ofHours(1));

            assertThatThrownBy(flusher::drain).hasMessageContainingAll("drain() ran 500 tasks", "Limits.reschedule(");
        }

        @Test
        void aFutureThatNobodyCompletesFailsTheWaitAndNamesThePlace() {
            CompletableFuture<String> never = new CompletableFuture<>();

            assertThatThrownBy(() -> flusher.await(never))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContainingAll(
                            "await() at", "(NeverHangsTests.java:", "no progress for 0.5s", "module-test.time.timeout");
            assertThatThrownBy(never::join)
                    .hasMessageContainingAll("The test's thread, waiting for", "NeverHangsTests.java:");
        }

        @Test
        void aTaskThatWaitsForEverIsNamed() {
            Future<String> waiting = pool.submit(() -> new CompletableFuture<String>().get());

            assertThatThrownBy(waiting::get)
                    .hasMessageContainingAll(
                            "Pending at",
                            "aTaskThatWaitsForEverIsNamed(",
                            "waiting for a java.util.concurrent.CompletableFuture");
        }

        @Test
        void aPeriodicTaskDoesNotKeepAHopelessWaitGoing() {
            pool.scheduleAtFixedRate(() -> {}, 1, 1, SECONDS);

            assertThatThrownBy(() -> flusher.await(new CompletableFuture<>()))
                    .hasMessageContainingAll("ran 500 tasks", "periodic");
        }

        @Test
        void aTaskThatSpinsFailsTheFlushWithItsStack() {
            pool.execute(() -> {
                while (!Thread.currentThread().isInterrupted()) {
                    Thread.onSpinWait();
                }
            });

            assertThatThrownBy(flusher::flush)
                    .hasMessageContainingAll("neither ends nor parks", "lambda$aTaskThatSpins");
        }

        @Test
        void aLoopThatPollsForEverFails() {
            assertThatThrownBy(() -> {
                        while (true) {
                            Thread.sleep(10);
                        }
                    })
                    .hasMessageContaining("Does a loop poll for ever?");
        }

        @Test
        void aLoopThatSpinsOnTheClockFails() {
            long deadline = System.nanoTime() + 1;

            assertThatThrownBy(() -> {
                        while (System.nanoTime() < deadline) {
                            Thread.onSpinWait();
                        }
                    })
                    .hasMessageContaining("keeps reading the clock");
        }
    }

    @Test
    void endlessWorkersLetTheFlushReturnAndLeaveNoThread() {
        Workers.THREADS.clear();

        Cases.pass(EndlessWorkersCase.class);

        assertThat(Workers.THREADS).hasSize(5).noneMatch(Thread::isAlive);
    }

    @ModuleTest({Workers.class, Diary.class})
    static class EndlessWorkersCase {
        @Test
        void flushes(@Autowired Workers workers, @Autowired Diary diary, @Autowired Flusher flusher) {
            flusher.flush();
            workers.queue.add("message");
            flusher.advance(ofSeconds(2));

            assertThat(diary.entries()).containsExactly("poll@0", "message@0", "poll@1", "poll@2");
        }
    }

    static class Workers {

        static final Set<Thread> THREADS = ConcurrentHashMap.newKeySet();

        final BlockingQueue<String> queue = new LinkedBlockingQueue<>();

        private final ExecutorService pool = Executors.newCachedThreadPool();

        @Autowired
        Diary diary;

        @PostConstruct
        void start() {
            forEver(() -> {
                diary.note("poll");
                Thread.sleep(1000);
            });
            forEver(() -> diary.note(queue.take()));
            forEver(() -> new CompletableFuture<>().join());
            forEver(() -> new CyclicBarrier(2).await());
            forEver(() -> {
                try {
                    Thread.sleep(1000);
                } catch (InterruptedException ignored) {
                    // As careless code does.
                }
            });
        }

        private void forEver(Step step) {
            pool.submit(() -> {
                THREADS.add(Thread.currentThread());
                while (true) {
                    step.take();
                }
            });
        }
    }

    interface Step {
        void take() throws Exception;
    }

    @Test
    void startUpAndShutDownCodeMaySubmitSleepAndWait() {
        Lifecycle.EVENTS.clear();

        Cases.pass(LifecycleCase.class);

        assertThat(Lifecycle.EVENTS).containsExactly("loaded", "saved", "terminated: true");
    }

    @ModuleTest(Lifecycle.class)
    static class LifecycleCase {
        @Test
        void leavesWorkQueued(@Autowired Lifecycle lifecycle) {
            lifecycle.pool.execute(() -> Lifecycle.EVENTS.add("dropped"));

            assertThat(Lifecycle.EVENTS).containsExactly("loaded");
        }
    }

    static class Lifecycle {

        static final List<String> EVENTS = new CopyOnWriteArrayList<>();

        final ScheduledExecutorService pool = Executors.newScheduledThreadPool(1);

        @PostConstruct
        void load() throws Exception {
            Thread.sleep(60_000);
            pool.schedule(() -> EVENTS.add("loaded"), 1, HOURS).get();
        }

        @PreDestroy
        void save() throws Exception {
            pool.schedule(() -> EVENTS.add("saved"), 1, MINUTES);
            pool.shutdown();
            EVENTS.add("terminated: " + pool.awaitTermination(1, HOURS));
        }
    }

    @Test
    void aTestThatBlocksForGoodWhereNothingIsRedirectedIsEndedWithTheReason() {
        Throwable failure = Cases.failureOf(BlockedForGoodCase.class);

        assertThat(failure)
                .hasStackTraceContaining("made no progress for 0.3s")
                .hasStackTraceContaining("BlockedForGoodCase.blocks(");
    }

    @Test
    void soIsAStartUpThatBlocksForGood() {
        assertThat(Cases.failureOf(BlockedStartCase.class)).hasStackTraceContaining("made no progress for 0.3s");
        assertThat(Thread.interrupted()).isFalse();
    }

    @ModuleTest(value = BlockedStart.class, properties = "module-test.time.timeout=300ms")
    static class BlockedStartCase {
        @Test
        void neverRuns(@Autowired BlockedStart bean) {
            assertThat(bean).isNull();
        }
    }

    static class BlockedStart {
        BlockedStart() throws Exception {
            new CyclicBarrier(2).await();
        }
    }

    @Test
    void shutDownCodeThatWaitsForDroppedWorkDoesNotFailTheTest() {
        Cases.pass(WaitsForDroppedWorkCase.class);
    }

    @ModuleTest(
            value = WaitsForItsWorker.class,
            properties = {"module-test.time.timeout=1h", "logging.level.org.springframework.context.annotation=error"})
    static class WaitsForDroppedWorkCase {
        @Test
        void leavesTheWorkerQueued(@Autowired Flusher flusher) {
            assertThat(flusher.pending()).hasSize(1);
        }
    }

    static class WaitsForItsWorker {
        private final CountDownLatch stopped = new CountDownLatch(1);

        WaitsForItsWorker(Executor executor) {
            executor.execute(stopped::countDown);
        }

        @PreDestroy
        void stop() throws InterruptedException {
            stopped.await();
        }
    }

    @ModuleTest(value = Diary.class, properties = "module-test.time.timeout=300ms")
    static class BlockedForGoodCase {
        @Test
        void blocks() throws Exception {
            new CyclicBarrier(2).await();
        }
    }
}
