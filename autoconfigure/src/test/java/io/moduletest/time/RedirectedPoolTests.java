package io.moduletest.time;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.when;

import io.moduletest.ModuleTest;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

@ModuleTest({RedirectedPoolTests.Service.class, Diary.class})
@SuppressWarnings("FutureReturnValueIgnored")
class RedirectedPoolTests {

    @Autowired
    Flusher flusher;

    @Autowired
    Diary diary;

    @Autowired
    Service service;

    @Test
    void everyPoolThatAClassBuildsIsOnTheTimeline() {
        List<Executor> pools = service.pools();
        pools.forEach(pool -> pool.execute(diary.noting(pools.indexOf(pool))));
        assertThat(flusher.pending()).hasSameSizeAs(pools);

        flusher.flush();

        assertThat(diary.entries())
                .isEqualTo(
                        IntStream.range(0, pools.size()).mapToObj(i -> i + "@0").toList());
    }

    @Test
    void aPoolThatTheTestBuildsIsReal() throws Exception {
        ExecutorService own = Executors.newFixedThreadPool(1);
        try {
            assertThat(own).isExactlyInstanceOf(ThreadPoolExecutor.class);
            assertThat(own.submit(() -> {
                                Diary.pauseReally(ofMillis(300));
                                return "real";
                            })
                            .get(1, HOURS))
                    .isEqualTo("real");
            assertThat(diary.elapsed()).isZero();
        } finally {
            own.shutdown();
        }
    }

    @Test
    void aSingleThreadStaysSequentialWhenItsTasksSleep() {
        ExecutorService single = service.fixed(1);
        single.execute(diary.working("a", ofSeconds(5)));
        single.execute(diary.working("b", ofSeconds(5)));

        flusher.drain();

        assertThat(diary.entries()).containsExactly("a begins@0", "a ends@5", "b begins@5", "b ends@10");
    }

    @Test
    void aPoolRunsAsManySleepersAsItHasThreads() throws Exception {
        ExecutorService pool = service.fixed(3);
        IntStream.range(0, 7).forEach(i -> pool.execute(() -> Diary.pause(ofSeconds(10))));
        pool.shutdown();

        assertThat(pool.awaitTermination(29, SECONDS)).isFalse();
        assertThat(pool.awaitTermination(1, SECONDS)).isTrue();
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(30));
    }

    @Test
    void workIsJoinedSeveralLevelsDeepFromTheTestsThread() throws Exception {
        assertThat(service.countDown(service.fixed(5), 5)).isEqualTo(5);
        assertThat(service.joinDown(5)).isEqualTo(5);
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(5));
    }

    @Test
    void workIsJoinedSeveralLevelsDeepFromATask() {
        Future<Integer> result = service.fixed(1).submit(() -> service.countDown(service.fixed(5), 5));

        flusher.flush();

        assertThat(result).isDone().succeedsWithin(Duration.ZERO).isEqualTo(5);
    }

    @Test
    void everyAsyncStageIsQueued() {
        List<CompletionStage<?>> stages = service.stages();
        assertThat(flusher.pending()).hasSameSizeAs(stages);
        assertThat(stages).noneMatch(stage -> stage.toCompletableFuture().isDone());

        flusher.flush();

        assertThat(stages).allMatch(stage -> stage.toCompletableFuture().isDone());
    }

    @Test
    void orTimeoutFiresAtItsDeadlineAndNotBefore() {
        CompletableFuture<String> guarded = service.withinAMinute(new CompletableFuture<>());

        flusher.advance(ofMinutes(1).minusNanos(1));
        assertThat(guarded).isNotDone();

        flusher.advance(ofNanos(1));
        assertThatThrownBy(guarded::join).hasCauseInstanceOf(TimeoutException.class);
    }

    @Test
    void orTimeoutLeavesNothingBehindAnAnswerInTime() {
        assertThat(service.withinAMinute(service.after(59, "answer")).join()).isEqualTo("answer");
        assertThat(flusher.pending()).isEmpty();
    }

    @Test
    void completeOnTimeoutBeatsASlowAnswer() {
        assertThat(service.orDefault(service.after(61, "answer")).join()).isEqualTo("default");
        assertThat(diary.elapsed()).isEqualTo(ofMinutes(1));
    }

    @Test
    void aTimedWaitTimesOutInVirtualTime() {
        Future<?> slow = service.fixed(1).submit(diary.working("slow", ofHours(2)));

        assertThatThrownBy(() -> slow.get(1, HOURS)).isInstanceOf(TimeoutException.class);
        assertThat(diary.elapsed()).isEqualTo(ofHours(1));
    }

    @Test
    void aLatchParksATaskAndDrivesTheTest() throws Exception {
        CountDownLatch go = new CountDownLatch(1);
        CountDownLatch done = new CountDownLatch(1);
        service.fixed(1).submit(() -> {
            diary.note(go.await(10, SECONDS));
            go.await();
            Thread.sleep(5_000);
            done.countDown();
            return null;
        });

        assertThat(done.await(1, MINUTES)).isFalse();
        go.countDown();
        done.await();

        assertThat(diary.entries()).containsExactly("false@10");
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(65));
    }

    @Test
    void cancellingInterruptsAParkedTask() {
        Future<?> sleeper = service.fixed(1).submit(() -> {
            try {
                Thread.sleep(60_000);
            } catch (InterruptedException ex) {
                diary.note("interrupted");
            }
        });
        flusher.advance(ofSeconds(1));

        sleeper.cancel(true);
        flusher.flush();

        assertThat(diary.entries()).containsExactly("interrupted@1");
        assertThat(flusher.pending()).isEmpty();
    }

    @Test
    void invokeAllCancelsWhatMissesItsTimeOut() throws Exception {
        List<Future<Integer>> results = service.fixed(2).invokeAll(List.of(sleeping(1), sleeping(9)), 5, SECONDS);

        assertThat(results).extracting(Future::isCancelled).containsExactly(false, true);
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(5));
    }

    @Test
    void invokeAnyAndACompletionServiceGiveTheFastestFirst() throws Exception {
        assertThat(service.fixed(2).invokeAny(List.of(sleeping(9), sleeping(1))))
                .isOne();

        CompletionService<Integer> results = new ExecutorCompletionService<>(service.fixed(2));
        results.submit(sleeping(9));
        results.submit(sleeping(2));
        assertThat(List.of(results.take().get(), results.take().get())).containsExactly(2, 9);
    }

    @Test
    void queuesAndSemaphoresParkInVirtualTime() throws Exception {
        BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(1);
        Semaphore permit = new Semaphore(0);
        service.fixed(1).submit(() -> {
            diary.note(permit.tryAcquire(7, SECONDS));
            queue.put(1);
            queue.put(2);
            diary.note("put");
            return null;
        });

        assertThat(queue.poll(5, SECONDS)).isNull();
        assertThat(queue.take()).isOne();
        assertThat(queue.take()).isEqualTo(2);
        flusher.flush();
        assertThat(diary.entries()).containsExactly("false@7", "put@7");
    }

    @Test
    void aDelayQueueReleasesOnTime() throws Exception {
        DelayQueue<Expiring> queue = new DelayQueue<>();
        queue.put(new Expiring(Instant.now().plusSeconds(90)));

        assertThat(queue.take()).isNotNull();
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(90));
    }

    @Test
    @SuppressWarnings({"unchecked", "DoNotMock"})
    void aMockedFutureIsAskedForNothingElse() throws Exception {
        CompletableFuture<String> future = mock(CompletableFuture.class);
        when(future.get()).thenReturn("stubbed");

        assertThat(service.read(future)).isEqualTo("stubbed");
        verify(future).get();
        verifyNoMoreInteractions(future);
    }

    @Test
    void aSubclassOfThePoolIsDrivenAndAwaitedByItsOwnType() throws Exception {
        OwnPool pool = new OwnPool();
        Future<Integer> first = pool.submit(sleeping(5));
        pool.submit(sleeping(5));
        pool.shutdown();

        assertThat(first.get()).isEqualTo(5);
        assertThat(pool.awaitTermination(1, HOURS)).isTrue();
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(10));
    }

    static class OwnPool extends ThreadPoolExecutor {
        OwnPool() {
            super(1, 1, 0, SECONDS, new LinkedBlockingQueue<>());
            prestartAllCoreThreads();
        }
    }

    @Test
    void aSuppliedForkJoinPoolRunsSubmissionsOnTheTimeline(@Autowired ForkJoinPool pool) {
        assertThat(pool.submit(sleeping(7)).join()).isEqualTo(7);
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(7));
    }

    @Test
    void shutdownNowInterruptsASleeperWithoutFailingTheTest() throws Exception {
        ExecutorService pool = service.fixed(1);
        pool.execute(diary.working("a", ofHours(1)));
        pool.execute(diary.noting("b"));
        flusher.flush();

        assertThat(pool.shutdownNow()).hasSize(1);

        assertThat(pool.awaitTermination(1, SECONDS)).isTrue();
        assertThat(diary.entries()).containsExactly("a begins@0");
    }

    @Test
    void spinningOnIsDoneCountsAsAWait() {
        Future<Integer> result = service.fixed(1).submit(sleeping(3));

        while (!result.isDone()) {
            Thread.onSpinWait();
        }

        assertThat(diary.elapsed()).isEqualTo(ofSeconds(3));
    }

    @Test
    void aPoolWithAFullQueueGrowsAndKeepsItsThreads() {
        ExecutorService pool = service.growing();
        IntStream.range(0, 6).forEach(i -> pool.execute(() -> Diary.pause(ofSeconds(10))));

        flusher.drain();

        assertThat(diary.elapsed()).isEqualTo(ofSeconds(30));
    }

    private static Callable<Integer> sleeping(int seconds) {
        return () -> {
            SECONDS.sleep(seconds);
            return seconds;
        };
    }

    record Expiring(Instant at) implements Delayed {
        @Override
        public long getDelay(TimeUnit unit) {
            return unit.convert(Duration.between(Instant.now(), at));
        }

        @Override
        public int compareTo(Delayed other) {
            return Long.compare(getDelay(NANOSECONDS), other.getDelay(NANOSECONDS));
        }
    }

    static class Service {

        ExecutorService fixed(int size) {
            return Executors.newFixedThreadPool(size);
        }

        ExecutorService growing() {
            return new ThreadPoolExecutor(1, 2, 1, MINUTES, new ArrayBlockingQueue<>(4));
        }

        List<Executor> pools() {
            Supplier<ExecutorService> reference = Executors::newCachedThreadPool;
            IntFunction<ScheduledThreadPoolExecutor> constructor = ScheduledThreadPoolExecutor::new;
            ThreadPoolTaskExecutor spring = new ThreadPoolTaskExecutor();
            spring.initialize();
            SimpleAsyncTaskExecutor simple = new SimpleAsyncTaskExecutor();
            simple.setThreadFactory(Thread::new);
            return List.of(
                    Executors.newSingleThreadExecutor(),
                    Executors.newFixedThreadPool(2, Thread::new),
                    Executors.newScheduledThreadPool(1),
                    Executors.newSingleThreadScheduledExecutor(),
                    Executors.newWorkStealingPool(),
                    new ThreadPoolExecutor(1, 2, 1, SECONDS, new SynchronousQueue<>()),
                    new ThreadPoolExecutor(1, 1, 1, SECONDS, new LinkedBlockingQueue<>()) {},
                    new ScheduledThreadPoolExecutor(1),
                    reference.get(),
                    constructor.apply(1),
                    spring,
                    simple);
        }

        int countDown(ExecutorService pool, int depth) throws Exception {
            return depth == 0
                    ? 0
                    : 1 + pool.submit(() -> countDown(pool, depth - 1)).get();
        }

        int joinDown(int depth) {
            if (depth == 0) {
                return 0;
            }
            Diary.pause(ofSeconds(1));
            Supplier<Integer> joined = CompletableFuture.supplyAsync(() -> joinDown(depth - 1))::join;
            return 1 + joined.get();
        }

        List<CompletionStage<?>> stages() {
            CompletableFuture<String> done = CompletableFuture.completedFuture("done");
            CompletionStage<String> stage = done;
            CompletableFuture<String> failed = CompletableFuture.failedFuture(new IOException());
            Function<Runnable, CompletableFuture<Void>> reference = done::thenRunAsync;
            return List.of(
                    CompletableFuture.runAsync(() -> {}),
                    CompletableFuture.supplyAsync(() -> 1, ForkJoinPool.commonPool()),
                    new CompletableFuture<String>().completeAsync(() -> "x"),
                    reference.apply(() -> {}),
                    stage.thenApplyAsync(String::length),
                    done.thenAcceptAsync(value -> {}),
                    done.thenComposeAsync(value -> done),
                    done.thenCombineAsync(done, String::concat),
                    done.thenAcceptBothAsync(done, (a, b) -> {}),
                    done.runAfterBothAsync(done, () -> {}),
                    done.applyToEitherAsync(done, String::length),
                    done.acceptEitherAsync(done, value -> {}),
                    done.runAfterEitherAsync(done, () -> {}),
                    done.handleAsync((value, failure) -> value),
                    done.whenCompleteAsync((value, failure) -> {}),
                    failed.exceptionallyAsync(failure -> "x"),
                    failed.exceptionallyComposeAsync(failure -> done));
        }

        CompletableFuture<String> after(int seconds, String value) {
            return CompletableFuture.supplyAsync(() -> value, CompletableFuture.delayedExecutor(seconds, SECONDS));
        }

        CompletableFuture<String> withinAMinute(CompletableFuture<String> future) {
            return future.orTimeout(1, MINUTES);
        }

        CompletableFuture<String> orDefault(CompletableFuture<String> future) {
            return future.completeOnTimeout("default", 1, MINUTES);
        }

        String read(Future<String> future) throws Exception {
            return future.get();
        }
    }
}
