package io.moduletest.time;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A thread pool whose tasks go to a timeline during a module test. At any other time it is what it extends. */
final class TimelinePool extends ThreadPoolExecutor implements Routed {

    private final PoolRoute route;

    /** Takes the settings and the queue of a pool that has no work. */
    TimelinePool(ThreadPoolExecutor like, BlockingQueue<Runnable> queue, @Nullable Timeline home) {
        super(
                like.getCorePoolSize(),
                like.getMaximumPoolSize(),
                like.getKeepAliveTime(TimeUnit.NANOSECONDS),
                TimeUnit.NANOSECONDS,
                queue,
                like.getThreadFactory(),
                like.getRejectedExecutionHandler());
        allowCoreThreadTimeOut(like.allowsCoreThreadTimeOut());
        this.route = new PoolRoute(this, like.getQueue().remainingCapacity(), home);
    }

    @Override
    public PoolRoute route() {
        return route;
    }

    @Override
    public void execute(Runnable task) {
        PoolLane lane = route.lane();
        if (lane != null) {
            lane.execute(task);
        } else {
            super.execute(route.decorate(task));
        }
    }

    @Override
    public Future<?> submit(Runnable task) {
        PoolLane lane = route.lane();
        return lane != null ? lane.<@Nullable Object>schedule(task, null, 0, 0) : super.submit(task);
    }

    @Override
    public <T> Future<T> submit(Runnable task, T result) {
        PoolLane lane = route.lane();
        return lane != null ? lane.schedule(task, result, 0, 0) : super.submit(task, result);
    }

    @Override
    public <T> Future<T> submit(Callable<T> task) {
        PoolLane lane = route.lane();
        return lane != null ? lane.schedule(task, 0) : super.submit(task);
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
        return newTaskFor(Executors.callable(task, result));
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
        PoolLane lane = route.lane();
        return lane != null ? lane.futureFor(task) : super.newTaskFor(task);
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) throws InterruptedException {
        PoolLane lane = route.lane();
        return lane != null ? Invocations.all(lane, tasks, Agenda.NEVER) : super.invokeAll(tasks);
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        PoolLane lane = route.lane();
        return lane != null
                ? Invocations.all(lane, tasks, unit.toNanos(timeout))
                : super.invokeAll(tasks, timeout, unit);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) throws InterruptedException, ExecutionException {
        PoolLane lane = route.lane();
        return lane != null ? Invocations.any(lane, tasks) : super.invokeAny(tasks);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        PoolLane lane = route.lane();
        return lane != null
                ? Invocations.any(lane, tasks, unit.toNanos(timeout))
                : super.invokeAny(tasks, timeout, unit);
    }

    @Override
    public void shutdown() {
        PoolLane lane = route.lane();
        if (lane != null) {
            lane.shutdown();
        } else {
            super.shutdown();
        }
    }

    @Override
    public List<Runnable> shutdownNow() {
        PoolLane lane = route.lane();
        return lane != null ? lane.shutdownNow() : super.shutdownNow();
    }

    @Override
    public boolean isShutdown() {
        PoolLane lane = route.lane();
        return lane != null ? lane.isShutdown() : super.isShutdown();
    }

    @Override
    public boolean isTerminating() {
        PoolLane lane = route.lane();
        return lane != null ? lane.isShutdown() && !lane.isTerminated() : super.isTerminating();
    }

    @Override
    public boolean isTerminated() {
        PoolLane lane = route.lane();
        return lane != null ? lane.isTerminated() : super.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        PoolLane lane = route.lane();
        return lane != null ? lane.awaitTermination(unit.toNanos(timeout)) : super.awaitTermination(timeout, unit);
    }

    @Override
    public BlockingQueue<Runnable> getQueue() {
        PoolLane lane = route.lane();
        return lane != null ? lane.queueView() : super.getQueue();
    }

    @Override
    public boolean remove(Runnable task) {
        PoolLane lane = route.lane();
        return lane != null ? lane.remove(task) : super.remove(task);
    }

    @Override
    public int getActiveCount() {
        PoolLane lane = route.lane();
        return lane != null ? lane.activeCount() : super.getActiveCount();
    }

    @Override
    public long getTaskCount() {
        PoolLane lane = route.lane();
        return lane != null ? lane.taskCount() : super.getTaskCount();
    }

    @Override
    public long getCompletedTaskCount() {
        PoolLane lane = route.lane();
        return lane != null ? lane.completedCount() : super.getCompletedTaskCount();
    }

    @Override
    public boolean prestartCoreThread() {
        return route.lane() == null && super.prestartCoreThread();
    }

    @Override
    public int prestartAllCoreThreads() {
        return route.lane() != null ? 0 : super.prestartAllCoreThreads();
    }
}
