package io.moduletest.time;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.time.concurrent.ManagedPool;
import io.moduletest.time.concurrent.TimelineExecutor;
import io.moduletest.time.core.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;

/**
 * Runs random programs on a single-thread pool of the JDK and on its stand-in, and compares all that they show. The
 * real pool is held at a gate between flushes, so that it too runs only when told to.
 */
@ModuleTest(ExecutorContractTests.Factory.class)
class ExecutorContractTests {

    @Autowired
    Flusher flusher;

    @Autowired
    Factory factory;

    static LongStream seeds() {
        return LongStream.range(0, 30);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void showsWhatTheJdkShows(long seed) throws Exception {
        boolean scheduled = seed % 3 != 0;
        FutureTask<List<Object>> reference = new FutureTask<>(() -> new OnTheJdk(factory.pool(scheduled)).run(seed));
        // On a thread of its own, where every call is real.
        new Thread(reference).start();

        ThreadPoolExecutor own = factory.pool(scheduled);
        // The library's own pool, as it is supplied or stands in under redirect: false.
        ThreadPoolExecutor standIn =
                seed % 3 == 2 ? new TimelineExecutor(Timeline.current(), 1, own.getThreadFactory()) : own;
        List<Object> shown = new Program(standIn) {
            @Override
            void letRun() {
                flusher.flush();
            }
        }.run(seed);

        assertThat(ManagedPool.of(own)).isNotNull();
        assertThat(shown).isEqualTo(reference.get());
    }

    static class Factory {
        ThreadPoolExecutor pool(boolean scheduled) {
            if (!scheduled) {
                return new ThreadPoolExecutor(1, 1, 0, SECONDS, new LinkedBlockingQueue<>());
            }
            ScheduledThreadPoolExecutor pool = new ScheduledThreadPoolExecutor(1);
            pool.setRemoveOnCancelPolicy(true);
            return pool;
        }
    }

    private abstract static class Program {
        final ThreadPoolExecutor pool;
        final List<Future<?>> futures = new ArrayList<>();
        final List<Future<?>> immediate = new ArrayList<>();
        private final List<Object> shown = new CopyOnWriteArrayList<>();

        Program(ThreadPoolExecutor pool) {
            this.pool = pool;
        }

        abstract void letRun() throws Exception;

        void hold() throws Exception {}

        List<Object> run(long seed) throws Exception {
            Random random = new Random(seed);
            for (int step = 0; step < 60; step++) {
                hold();
                try {
                    take(random.nextInt(step < 40 ? 8 : 10), step, random.nextInt(100));
                } catch (RejectedExecutionException | ExecutionException ex) {
                    shown.add(ex.getClass());
                }
                shown.add(futures.stream().map(Program::stateOf).toList() + " " + pool.isShutdown());
            }
            pool.shutdownNow();
            letRun();
            shown.add(pool.awaitTermination(10, SECONDS));
            shown.add(futures.stream().map(Program::stateOf).toList());
            return shown;
        }

        private void take(int action, int id, int pick) throws Exception {
            Callable<Integer> task = () -> {
                shown.add("ran " + id);
                return id / (pick % 3);
            };
            switch (action) {
                case 0, 1 -> {
                    Future<Integer> future = pool.submit(task);
                    futures.add(future);
                    immediate.add(future);
                }
                case 2 -> {
                    if (pool instanceof ScheduledExecutorService timer) {
                        futures.add(
                                pick % 2 == 0
                                        ? timer.schedule(task, 1, HOURS)
                                        : timer.scheduleAtFixedRate(() -> {}, 1, 1, HOURS));
                    }
                }
                case 3, 4 ->
                    shown.add(!futures.isEmpty()
                            && futures.get(pick % futures.size()).cancel(pick % 2 == 0));
                case 5, 6 -> letRun();
                case 7 -> {
                    letRun();
                    shown.add(pool.invokeAll(List.of(task, task)).stream()
                            .map(Program::stateOf)
                            .toList());
                    shown.add(pool.invokeAny(List.of(task)));
                }
                case 8 -> pool.shutdown();
                default -> {
                    shown.add(pool.shutdownNow().stream()
                            .filter(left -> !((Future<?>) left).isCancelled())
                            .count());
                    immediate.clear();
                }
            }
        }

        private static String stateOf(Future<?> future) {
            try {
                return future.isDone() ? "value " + future.get() : "open";
            } catch (ExecutionException | CancellationException | InterruptedException ex) {
                return ex.getClass().getSimpleName();
            }
        }
    }

    private static final class OnTheJdk extends Program {

        private CountDownLatch gate = new CountDownLatch(0);

        OnTheJdk(ThreadPoolExecutor pool) {
            super(pool);
            assertThat(ManagedPool.of(pool)).isNull();
        }

        @Override
        void hold() throws InterruptedException {
            if (gate.getCount() == 0 && !pool.isShutdown()) {
                CountDownLatch closed = new CountDownLatch(1);
                CountDownLatch reached = new CountDownLatch(1);
                pool.execute(new FutureTask<>(() -> {
                    reached.countDown();
                    closed.await();
                    return null;
                }));
                reached.await();
                gate = closed;
            }
        }

        @Override
        void letRun() {
            gate.countDown();
            while (!immediate.stream().allMatch(Future::isDone)) {
                LockSupport.parkNanos(100_000);
            }
        }
    }
}
