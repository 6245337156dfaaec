package io.moduletest.time.concurrent;

import io.moduletest.time.core.Timeline;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Stands in for a {@code ForkJoinPool} bean under {@code redirect: false}, but for {@code ForkJoinTask}s. */
final class TimelineForkJoinPool extends ForkJoinPool {

    private final TimelineExecutor pool;

    TimelineForkJoinPool(ForkJoinPool like, Timeline timeline) {
        super(like.getParallelism(), like.getFactory(), like.getUncaughtExceptionHandler(), like.getAsyncMode());
        this.pool = new TimelineExecutor(timeline, like.getParallelism(), Executors.defaultThreadFactory());
    }

    @Override
    public void execute(Runnable task) {
        pool.execute(task);
    }

    @Override
    public <T> ForkJoinTask<T> submit(Callable<T> task) {
        ForkJoinTask<T> adapted = ForkJoinTask.adapt(task);
        pool.execute(adapted::quietlyInvoke);
        return adapted;
    }

    @Override
    public <T> ForkJoinTask<T> submit(Runnable task, T result) {
        return submit(Executors.callable(task, result));
    }

    @Override
    public ForkJoinTask<?> submit(Runnable task) {
        return submit(Executors.callable(task));
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) {
        try {
            return pool.invokeAll(tasks);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted in invokeAll", ex);
        }
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        return pool.invokeAll(tasks, timeout, unit);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) throws InterruptedException, ExecutionException {
        return pool.invokeAny(tasks);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return pool.invokeAny(tasks, timeout, unit);
    }

    @Override
    public void shutdown() {
        super.shutdown();
        pool.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        super.shutdownNow();
        return pool.shutdownNow();
    }

    @Override
    public boolean isTerminated() {
        return pool.isTerminated() && super.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return pool.awaitTermination(timeout, unit) && super.awaitTermination(timeout, unit);
    }
}
