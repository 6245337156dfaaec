package io.moduletest.time;

import static io.moduletest.redirect.CallHook.At.CALL;
import static io.moduletest.redirect.CallHook.At.STATIC_CALL;

import io.moduletest.redirect.CallHook;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What sleeps and waits become in rewritten classes. */
@API(status = API.Status.INTERNAL)
@SuppressWarnings("AvoidObjectArrays")
public final class WaitCalls {

    /** A yield is a system call, and takes about as long as this many plain polls. */
    private static final int YIELD_WEIGHT = 100;

    private WaitCalls() {}

    @CallHook(value = STATIC_CALL, of = Thread.class)
    public static void sleep(long millis) throws InterruptedException {
        if (millis < 0 || !slept(TimeUnit.MILLISECONDS.toNanos(millis))) {
            Thread.sleep(millis);
        }
    }

    @CallHook(value = STATIC_CALL, of = Thread.class)
    public static void sleep(long millis, int nanos) throws InterruptedException {
        boolean valid = millis >= 0 && nanos >= 0 && nanos < 1_000_000;
        if (!valid || !slept(Agenda.plus(TimeUnit.MILLISECONDS.toNanos(millis), nanos))) {
            Thread.sleep(millis, nanos);
        }
    }

    /** The method of Java 19 and later. */
    @CallHook(value = STATIC_CALL, of = Thread.class)
    public static void sleep(Duration duration) throws InterruptedException {
        long nanos = TimeUnit.NANOSECONDS.convert(duration);
        if (nanos >= 0) {
            sleep(nanos / 1_000_000, (int) (nanos % 1_000_000));
        }
    }

    @CallHook(CALL)
    public static void sleep(TimeUnit unit, long timeout) throws InterruptedException {
        if (timeout <= 0 || !slept(unit.toNanos(timeout))) {
            unit.sleep(timeout);
        }
    }

    private static boolean slept(long nanos) throws InterruptedException {
        Timeline timeline = Redirection.forWaiting();
        if (timeline != null) {
            timeline.await(Wait.sleep(nanos));
        }
        return timeline != null;
    }

    @CallHook(CALL)
    public static @Nullable Object get(Future<?> future) throws InterruptedException, ExecutionException {
        Future<?> watched = watched(future);
        if (watched != null) {
            Futures.await(watched);
        }
        return future.get();
    }

    @CallHook(CALL)
    public static @Nullable Object get(Future<?> future, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        Future<?> watched = watched(future);
        if (watched != null) {
            Futures.await(watched, unit.toNanos(timeout));
        }
        return future.get(timeout, unit);
    }

    @CallHook(CALL)
    public static @Nullable Object join(CompletableFuture<?> future) {
        if (watched(future) != null) {
            Futures.awaitUninterruptibly(future);
        }
        return future.join();
    }

    @CallHook(CALL)
    public static @Nullable Object join(ForkJoinTask<?> task) {
        Future<?> watched = watched(task);
        if (watched != null) {
            Futures.awaitUninterruptibly(watched);
        }
        return task.join();
    }

    /** A loop that does nothing but ask is a wait too. */
    @CallHook(CALL)
    public static boolean isDone(Future<?> future) {
        if (future.isDone()) {
            return true;
        }
        Future<?> watched = polledInVain(1) != null ? watched(future) : null;
        if (watched != null) {
            Futures.awaitUninterruptibly(watched);
        }
        return watched != null;
    }

    @CallHook(CALL)
    public static boolean isTerminated(ExecutorService pool) {
        if (pool.isTerminated()) {
            return true;
        }
        Timeline timeline = polledInVain(1);
        return timeline != null
                && !Futures.isMock(pool)
                && timeline.awaitUninterruptibly(
                        Wait.of(Wait.Kind.SIGNAL, "an executor to terminate", pool::isTerminated, Agenda.NEVER));
    }

    @CallHook(value = STATIC_CALL, of = Thread.class, method = "yield")
    @SuppressWarnings("ThreadPriorityCheck")
    public static void yieldThread() {
        giveWay(polledInVain(YIELD_WEIGHT));
        Thread.yield();
    }

    @CallHook(value = STATIC_CALL, of = Thread.class)
    public static void onSpinWait() {
        giveWay(polledInVain(1));
        Thread.onSpinWait();
    }

    /** What a busy loop waits for is unknown, so it sleeps until the next task has run and then looks again. */
    private static void giveWay(@Nullable Timeline timeline) {
        long next = timeline != null ? timeline.nextDue() : Agenda.NEVER;
        if (timeline != null && next != Agenda.NEVER) {
            timeline.awaitUninterruptibly(Wait.sleep(next - timeline.agenda.now()));
        }
    }

    /** Counts first, because finding out whether the caller is redirected may take a walk of the stack. */
    private static @Nullable Timeline polledInVain(int weight) {
        Timeline timeline = Timeline.forWaiting();
        return timeline != null && timeline.spinGuard.isPollingInVain(weight) ? Redirection.forWaiting() : null;
    }

    /** The pools that stand in for the JDK's do this themselves. */
    @CallHook(CALL)
    public static boolean awaitTermination(ExecutorService pool, long timeout, TimeUnit unit)
            throws InterruptedException {
        Timeline timeline = Redirection.forWaiting();
        return (timeline != null && !Futures.isMock(pool) && PoolSubclass.drives(pool))
                ? timeline.await(Wait.of(
                        Wait.Kind.QUEUED_WORK, "an executor to terminate", pool::isTerminated, unit.toNanos(timeout)))
                : pool.awaitTermination(timeout, unit);
    }

    /** What to wait for in virtual time, if anything. */
    private static @Nullable Future<?> watched(Future<?> future) {
        if (future instanceof TimelineForkJoinPool.Submitted<?> submitted
                && submitted.future instanceof TimelineFuture<?> job) {
            job.markRead();
            return job;
        }
        return Redirection.forWaiting() != null && Futures.isWatchable(future) ? future : null;
    }

    /** Whoever reads the combined future sees the failures of its parts, which the JDK takes without asking. */
    @CallHook(value = STATIC_CALL, of = CompletableFuture.class)
    public static CompletableFuture<Void> allOf(CompletableFuture<?>[] parts) {
        return Promises.allOf(parts);
    }

    @CallHook(value = STATIC_CALL, of = CompletableFuture.class)
    public static CompletableFuture<Object> anyOf(CompletableFuture<?>[] parts) {
        return CompletableFuture.anyOf(read(parts));
    }

    private static CompletableFuture<?>[] read(CompletableFuture<?>[] parts) {
        for (CompletableFuture<?> part : parts) {
            if (part instanceof Promise<?> promise) {
                promise.markRead();
            }
        }
        return parts;
    }

    @CallHook(CALL)
    public static void await(CountDownLatch latch) throws InterruptedException {
        Timeline timeline = timelineFor(latch);
        if (timeline != null) {
            timeline.await(countDown(latch, Agenda.NEVER));
        } else {
            latch.await();
        }
    }

    @CallHook(CALL)
    public static boolean await(CountDownLatch latch, long timeout, TimeUnit unit) throws InterruptedException {
        Timeline timeline = timelineFor(latch);
        return timeline != null ? timeline.await(countDown(latch, unit.toNanos(timeout))) : latch.await(timeout, unit);
    }

    private static Wait countDown(CountDownLatch latch, long nanos) {
        return Wait.of(Wait.Kind.SIGNAL, "a CountDownLatch", () -> latch.getCount() == 0, nanos);
    }

    @CallHook(CALL)
    public static void acquire(Semaphore semaphore) throws InterruptedException {
        Timeline timeline = timelineFor(semaphore);
        if (timeline != null) {
            timeline.await(permits(semaphore, 1, Agenda.NEVER));
        } else {
            semaphore.acquire();
        }
    }

    @CallHook(CALL)
    public static void acquire(Semaphore semaphore, int count) throws InterruptedException {
        Timeline timeline = timelineFor(semaphore);
        if (timeline != null) {
            timeline.await(permits(semaphore, count, Agenda.NEVER));
        } else {
            semaphore.acquire(count);
        }
    }

    @CallHook(CALL)
    public static void acquireUninterruptibly(Semaphore semaphore) {
        Timeline timeline = timelineFor(semaphore);
        if (timeline != null) {
            timeline.awaitUninterruptibly(permits(semaphore, 1, Agenda.NEVER));
        } else {
            semaphore.acquireUninterruptibly();
        }
    }

    @CallHook(CALL)
    public static boolean tryAcquire(Semaphore semaphore, long timeout, TimeUnit unit) throws InterruptedException {
        Timeline timeline = timelineFor(semaphore);
        return timeline != null
                ? timeline.await(permits(semaphore, 1, unit.toNanos(timeout)))
                : semaphore.tryAcquire(timeout, unit);
    }

    @CallHook(CALL)
    public static boolean tryAcquire(Semaphore semaphore, int count, long timeout, TimeUnit unit)
            throws InterruptedException {
        Timeline timeline = timelineFor(semaphore);
        return timeline != null
                ? timeline.await(permits(semaphore, count, unit.toNanos(timeout)))
                : semaphore.tryAcquire(count, timeout, unit);
    }

    private static Wait permits(Semaphore semaphore, int count, long nanos) {
        return Wait.of(Wait.Kind.SIGNAL, "a Semaphore", () -> semaphore.tryAcquire(count), nanos);
    }

    /** Null unless it is one of the JDK's own: a subclass or a mock may mean something else by the call. */
    static @Nullable Timeline timelineFor(Object primitive) {
        Timeline timeline = Redirection.forWaiting();
        return timeline != null && primitive.getClass().getClassLoader() == null && !Futures.isMock(primitive)
                ? timeline
                : null;
    }
}
