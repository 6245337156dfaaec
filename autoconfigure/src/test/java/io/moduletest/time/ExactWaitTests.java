package io.moduletest.time;

import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.StampedLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;

/** Every kind of wait ends at the instant of its signal or its time-out, on a task's thread and on the test's. */
@ModuleTest(Diary.class)
@SuppressWarnings("FutureReturnValueIgnored")
class ExactWaitTests {

    @Autowired
    Flusher flusher;

    @Autowired
    Diary diary;

    @Autowired
    ScheduledExecutorService pool;

    @ParameterizedTest
    @EnumSource
    void aTaskGoesOnWhenItIsWoken(Kind kind) {
        Primitive primitive = kind.create();
        pool.submit(() -> note(primitive.waits.upTo(60)));
        pool.schedule(primitive.wakes, 3, SECONDS);
        pool.schedule(diary.noting("later"), 4, SECONDS);

        flusher.drain();

        assertThat(diary.entries()).containsExactly("true@3", "later@4");
    }

    @ParameterizedTest
    @EnumSource
    void aTaskTimesOutExactly(Kind kind) {
        Primitive primitive = kind.create();
        pool.submit(() -> note(primitive.waits.upTo(60)));

        flusher.advance(ofSeconds(60).minusNanos(1));
        assertThat(diary.entries()).isEmpty();

        flusher.advance(Duration.ofNanos(1));
        assertThat(diary.entries()).containsExactly("false@60");
    }

    @ParameterizedTest
    @EnumSource
    void theTestGoesOnWhenItIsWoken(Kind kind) throws Exception {
        Primitive primitive = kind.create();
        pool.schedule(primitive.wakes, 3, SECONDS);
        pool.schedule(diary.noting("later"), 4, SECONDS);

        note(primitive.waits.upTo(60));

        assertThat(diary.entries()).containsExactly("true@3");
    }

    @ParameterizedTest
    @EnumSource
    void theTestTimesOutExactly(Kind kind) throws Exception {
        assertThat(kind.create().waits.upTo(60)).isFalse();
        assertThat(diary.elapsed()).isEqualTo(ofSeconds(60));
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptEndsTheWait(Kind kind) {
        Primitive primitive = kind.create();
        Future<?> task = pool.submit(() -> {
            try {
                return note(primitive.waits.upTo(60));
            } catch (InterruptedException ex) {
                return note("interrupted");
            }
        });
        pool.schedule(() -> task.cancel(true), 3, SECONDS);

        flusher.drain();

        assertThat(diary.entries()).containsExactly("interrupted@3");
    }

    @Test
    void aLockIsHandedOnInOrderAndItsTimeOutIsVirtual() throws Exception {
        Lock lock = new ReentrantLock(true);
        for (String name : List.of("first", "second")) {
            pool.execute(() -> {
                lock.lock();
                try {
                    diary.working(name, ofSeconds(10)).run();
                } finally {
                    lock.unlock();
                }
            });
        }
        flusher.flush();

        note(lock.tryLock(5, SECONDS));
        note(lock.tryLock(60, SECONDS));

        assertThat(diary.entries())
                .containsExactly(
                        "first begins@0", "false@5", "first ends@10", "second begins@10", "second ends@20", "true@20");
    }

    @Test
    void aTimeOutWaitsForRealWorkThatTheTestHasStarted() throws Exception {
        CountDownLatch done = new CountDownLatch(1);
        ExecutorService real = Executors.newSingleThreadExecutor();
        real.execute(() -> {
            Diary.pauseReally(Duration.ofMillis(50));
            done.countDown();
        });
        real.shutdown();

        assertThat(done.await(1, TimeUnit.HOURS)).isTrue();
        assertThat(diary.elapsed()).isZero();
    }

    @Test
    void theReportNamesTheFallbackAndItsPlace(@Autowired ModuleSlice slice) {
        Future<?> task = pool.schedule(diary.noting("task"), 1, SECONDS);
        assertThat(slice.report()).doesNotContain("not exactly");

        while (!task.isDone()) {
            Thread.onSpinWait();
        }

        assertThat(slice.report()).contains("not exactly", "busy loop at", "theReportNamesTheFallbackAndItsPlace");
    }

    private boolean note(Object event) {
        diary.note(event);
        return true;
    }

    interface Waiting {

        boolean upTo(long seconds) throws Exception;
    }

    record Primitive(Waiting waits, Callable<?> wakes) {}

    enum Kind {
        LATCH,
        SEMAPHORE,
        CONDITION,
        DEADLINE,
        QUEUE,
        HAND_OFF,
        TRANSFER,
        BARRIER,
        PHASER,
        EXCHANGER,
        PROMISE,
        FUTURE,
        STAMPED_LOCK,
        MONITOR;

        @SuppressWarnings({"JavaUtilDate", "WaitNotInLoop"})
        Primitive create() {
            return switch (this) {
                case LATCH -> {
                    CountDownLatch latch = new CountDownLatch(1);
                    yield new Primitive(time -> latch.await(time, SECONDS), Executors.callable(latch::countDown));
                }
                case SEMAPHORE -> {
                    Semaphore permits = new Semaphore(0);
                    yield new Primitive(
                            time -> permits.tryAcquire(time, SECONDS), Executors.callable(() -> permits.release()));
                }
                case CONDITION, DEADLINE -> {
                    Lock lock = new ReentrantLock();
                    Condition ready = lock.newCondition();
                    yield new Primitive(
                            time -> holding(
                                    lock,
                                    () -> this == CONDITION
                                            ? ready.await(time, SECONDS)
                                            : ready.awaitUntil(
                                                    Date.from(Instant.now().plusSeconds(time)))),
                            () -> holding(lock, Executors.callable(ready::signal)));
                }
                case QUEUE -> of(new ArrayBlockingQueue<>(1));
                case HAND_OFF -> of(new SynchronousQueue<>());
                case TRANSFER -> of(new LinkedTransferQueue<>());
                case BARRIER -> {
                    CyclicBarrier barrier = new CyclicBarrier(2);
                    yield new Primitive(inTime(time -> barrier.await(time, SECONDS) >= 0), barrier::await);
                }
                case PHASER -> {
                    Phaser phaser = new Phaser(1);
                    yield new Primitive(
                            inTime(time -> phaser.awaitAdvanceInterruptibly(0, time, SECONDS) > 0), phaser::arrive);
                }
                case EXCHANGER -> {
                    Exchanger<Boolean> exchanger = new Exchanger<>();
                    yield new Primitive(
                            inTime(time -> exchanger.exchange(false, time, SECONDS)), () -> exchanger.exchange(true));
                }
                case PROMISE -> {
                    CompletableFuture<Boolean> promise = new CompletableFuture<>();
                    yield new Primitive(inTime(time -> promise.get(time, SECONDS)), () -> promise.complete(true));
                }
                case FUTURE -> {
                    FutureTask<Boolean> future = new FutureTask<>(() -> true);
                    yield new Primitive(inTime(time -> future.get(time, SECONDS)), Executors.callable(future));
                }
                case STAMPED_LOCK -> {
                    StampedLock lock = new StampedLock();
                    long stamp = lock.writeLock();
                    yield new Primitive(
                            time -> lock.tryReadLock(time, SECONDS) != 0, Executors.callable(() -> lock.unlock(stamp)));
                }
                case MONITOR -> {
                    boolean[] ready = {false};
                    yield new Primitive(
                            time -> {
                                synchronized (ready) {
                                    ready.wait(time * 1000);
                                    return ready[0];
                                }
                            },
                            () -> {
                                synchronized (ready) {
                                    ready[0] = true;
                                    ready.notifyAll();
                                    return true;
                                }
                            });
                }
            };
        }

        private static Primitive of(BlockingQueue<String> queue) {
            return new Primitive(time -> queue.poll(time, SECONDS) != null, () -> queue.add("item"));
        }

        private static Waiting inTime(Waiting throwing) {
            return time -> {
                try {
                    return throwing.upTo(time);
                } catch (TimeoutException ex) {
                    return false;
                }
            };
        }

        private static <T> T holding(Lock lock, Callable<T> work) throws Exception {
            lock.lock();
            try {
                return work.call();
            } finally {
                lock.unlock();
            }
        }
    }
}
