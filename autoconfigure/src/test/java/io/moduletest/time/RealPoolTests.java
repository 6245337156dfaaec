package io.moduletest.time;

import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.core.task.TaskExecutor;

/** The application's pools are the JDK's own, and keep their contracts. */
@ModuleTest({RealPoolTests.Pools.class, Diary.class})
@SuppressWarnings("FutureReturnValueIgnored")
class RealPoolTests {

    @Autowired
    Pools pools;

    @Autowired
    Diary diary;

    @Autowired
    Flusher flusher;

    @Test
    void theQueueIsTheApplicationsAndDecidesTheOrder() {
        BlockingQueue<Runnable> queue = new PriorityBlockingQueue<>(3, Comparator.comparing(Object::toString));
        ThreadPoolExecutor pool = pools.of(1, 1, queue);
        pool.execute(diary.working("first", ofSeconds(1)));
        Stream.of("c", "a", "b").forEach(name -> pool.execute(new Named(name, diary)));
        assertThat(queue).hasSize(3);
        queue.remove(new Named("b", diary));

        flusher.drain();

        assertThat(diary.entries()).containsExactly("first begins@0", "first ends@1", "a@1", "c@1");
        assertThat(flusher.pending()).isEmpty();
    }

    @Test
    void aPoolGrowsForAFullQueueRejectsNothingAndShrinksAfterItsKeepAliveTime() {
        ThreadPoolExecutor pool = pools.of(1, 2, new ArrayBlockingQueue<>(1));
        for (int i = 0; i < 6; i++) {
            pool.execute(() -> Diary.pause(ofSeconds(10)));
        }

        flusher.drain();
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(30));
        assertThat(pool.getPoolSize()).isEqualTo(2);

        flusher.advance(ofSeconds(60));
        assertThat(pool.getPoolSize()).isEqualTo(1);
    }

    @Test
    void aCachedPoolRunsAllItsTasksAtOnceButStartsFewThreadsForShortOnes() {
        ThreadPoolExecutor pool = pools.of(0, Integer.MAX_VALUE, new SynchronousQueue<>());
        for (int i = 0; i < 100; i++) {
            pool.execute(() -> Diary.pause(ofSeconds(10)));
        }
        flusher.drain();
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(10));

        for (int i = 0; i < 2000; i++) {
            pool.execute(() -> {});
        }
        flusher.flush();

        assertThat(pool.getCompletedTaskCount()).isEqualTo(2100);
        assertThat(pool.getLargestPoolSize()).isLessThan(500);
    }

    @Test
    void aThreadLocalStaysWithItsPoolsThread() throws Exception {
        ThreadLocal<String> tenant = new ThreadLocal<>();
        ExecutorService first = pools.of(1, 1, new LinkedBlockingQueue<>());
        first.execute(() -> tenant.set("acme"));

        assertThat(pools.of(1, 1, new LinkedBlockingQueue<>())
                        .submit(tenant::get)
                        .get())
                .isNull();
        assertThat(first.submit(tenant::get).get()).isEqualTo("acme");
    }

    @Test
    void aSubclassOfTheScheduledPoolKeepsItsOverrides() {
        pools.observed(diary).schedule(diary.noting("task"), 5, SECONDS);

        flusher.drain();

        assertThat(diary.entries()).containsExactly("task@5", "after@5");
    }

    @Test
    void aSpyOfAPoolIsOnTheTimelineToo() {
        ThreadPoolExecutor pool = spy(pools.of(1, 1, new LinkedBlockingQueue<>()));
        pool.execute(diary.working("task", ofSeconds(60)));

        flusher.drain();

        assertThat(diary.entries()).containsExactly("task begins@0", "task ends@60");
        verify(pool).execute(any());
    }

    @Test
    void aTaskIsTakenBackHoweverFarItsThreadHasGot() throws Exception {
        for (int i = 0; i < 200; i++) {
            ThreadPoolExecutor pool = pools.of(1, 1, new LinkedBlockingQueue<>());
            Runnable task = diary.noting("task");
            pool.execute(task);

            assertThat(pool.shutdownNow()).containsExactly(task);
            assertThat(pool.awaitTermination(1, SECONDS)).isTrue();
        }
        assertThat(diary.entries()).isEmpty();
    }

    @RepeatedTest(2)
    void everyKindOfStaticPoolFollowsEachTest() throws Exception {
        for (ExecutorService pool : Pools.SHARED) {
            Duration start = diary.elapsed();
            Future<?> task = pool.submit(() -> Diary.pause(ofSeconds(60)));
            pool.shutdown();

            assertThat(pool.awaitTermination(1, TimeUnit.HOURS)).isTrue();
            assertThat(task).isDone();
            assertThat(diary.elapsed().minus(start)).isEqualTo(ofSeconds(60));
        }
    }

    @Test
    void anIdlePoolTerminatesWithItsShutdown() {
        ThreadPoolExecutor pool = pools.of(2, 2, new LinkedBlockingQueue<>());
        pool.prestartAllCoreThreads();

        pool.shutdown();

        assertThat(pool.isTerminated()).isTrue();
    }

    @Test
    void aPoolWhoseThreadsAllWaitForItDeadlocksAsInProduction() {
        ThreadPoolExecutor pool = pools.of(1, 1, new LinkedBlockingQueue<>());
        Future<String> outer = pool.submit(() -> pool.submit(() -> "inner").get());

        assertThatThrownBy(() -> outer.get(1, TimeUnit.HOURS)).isInstanceOf(TimeoutException.class);
    }

    @Test
    void preDestroyStopsALoopAndNoThreadIsLeft() {
        Cases.pass(LoopCase.class);

        assertThat(Loop.errors).hasValueLessThanOrEqualTo(1);
        assertThat(Loop.thread.isAlive()).isFalse();
    }

    @ModuleTest(Loop.class)
    static class LoopCase {

        @Test
        void runs(@Autowired Flusher flusher) {
            flusher.advance(ofSeconds(5));

            assertThat(Loop.thread.isAlive()).isTrue();
        }
    }

    static class Loop {

        static final AtomicInteger errors = new AtomicInteger();

        static volatile Thread thread;

        private volatile boolean open = true;

        Loop(@Autowired TaskExecutor executor) {
            errors.set(0);
            executor.execute(() -> {
                thread = Thread.currentThread();
                while (open) {
                    try {
                        Thread.sleep(1000);
                    } catch (Throwable ex) {
                        errors.incrementAndGet();
                    }
                }
            });
        }

        @PreDestroy
        void stop() {
            open = false;
        }
    }

    record Named(String name, Diary diary) implements Runnable {

        @Override
        public void run() {
            diary.note(name);
        }
    }

    static class Pools {

        static final List<ExecutorService> SHARED = List.of(
                Executors.newFixedThreadPool(2),
                Executors.newCachedThreadPool(),
                Executors.newSingleThreadExecutor(),
                Executors.newSingleThreadScheduledExecutor(),
                Executors.newWorkStealingPool(),
                new ThreadPoolExecutor(1, 1, 0, SECONDS, new ArrayBlockingQueue<>(1)) {});

        ThreadPoolExecutor of(int core, int max, BlockingQueue<Runnable> queue) {
            return new ThreadPoolExecutor(core, max, 60, SECONDS, queue);
        }

        ScheduledExecutorService observed(Diary diary) {
            return new ScheduledThreadPoolExecutor(1) {
                @Override
                protected void afterExecute(Runnable task, Throwable failure) {
                    diary.note("after");
                }
            };
        }
    }
}
