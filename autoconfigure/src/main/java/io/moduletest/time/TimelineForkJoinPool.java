package io.moduletest.time;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a {@code ForkJoinPool} bean. What it is given as an {@code ExecutorService} goes to the timeline, while
 * a {@code ForkJoinTask} still runs on its own threads.
 */
final class TimelineForkJoinPool extends ForkJoinPool implements Routed {

    private final TimelinePool pool;

    TimelineForkJoinPool(ForkJoinPool like, @Nullable Timeline home) {
        super(like.getParallelism(), like.getFactory(), like.getUncaughtExceptionHandler(), like.getAsyncMode());
        this.pool = Pools.fixed(like.getParallelism(), Executors.defaultThreadFactory(), home);
    }

    @Override
    public PoolRoute route() {
        return pool.route();
    }

    @Override
    public void execute(Runnable task) {
        pool.execute(task);
    }

    @Override
    public <T> ForkJoinTask<T> submit(Callable<T> task) {
        return new Submitted<>(task, pool);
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

    /** Its waiting methods are final, so a redirected wait for it goes to {@link #future} instead. */
    static final class Submitted<T> extends ForkJoinTask<T> {

        private static final long serialVersionUID = 1L;

        final transient Future<?> future;

        private transient volatile @Nullable T result;

        private Submitted(Callable<T> task, ExecutorService pool) {
            this.future = pool.submit(() -> {
                try {
                    if (!isCancelled()) {
                        complete(task.call());
                    }
                    return true;
                } catch (Throwable failure) {
                    completeExceptionally(failure);
                    throw failure;
                }
            });
        }

        @Override
        @SuppressWarnings("NullAway") // Null until it is done, as the contract has it.
        public T getRawResult() {
            return result;
        }

        @Override
        protected void setRawResult(T value) {
            result = value;
        }

        @Override
        protected boolean exec() {
            return false;
        }
    }
}
