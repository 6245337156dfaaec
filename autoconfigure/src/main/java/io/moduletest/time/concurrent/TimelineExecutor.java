package io.moduletest.time.concurrent;

import io.moduletest.time.core.Agenda;
import io.moduletest.time.core.Task;
import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.Timeline;
import io.moduletest.time.core.TimelineThread;
import io.moduletest.time.core.Wait;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.springframework.core.task.VirtualThreadTaskExecutor;
import org.springframework.util.Assert;

/**
 * A pool that needs no patch in the JDK. It serves where no real pool exists, as for the executors that a slice is
 * supplied with, and stands in for the application's beans under {@code redirect: false}.
 */
@API(status = API.Status.INTERNAL)
public final class TimelineExecutor extends ScheduledThreadPoolExecutor {

    final Timeline timeline;

    /** Whether its tasks start at once, as those of a library's own scheduler do. */
    volatile boolean eager;

    /** False where each task is to have a new thread. */
    volatile boolean keepsThreads = true;

    volatile UnaryOperator<Runnable> decorator = UnaryOperator.identity();

    volatile Consumer<Runnable> runner = Runnable::run;

    private final ExecutorThreads threads;

    private volatile boolean shutdown;

    public TimelineExecutor(Timeline timeline, int size, ThreadFactory factory) {
        super(1, factory);
        this.timeline = timeline;
        this.threads = new ExecutorThreads(timeline, this, size);
    }

    /** The timeline's pool for work that names none: promises, time-outs and the delayed answers of mocks. */
    public static TimelineExecutor common(Timeline timeline) {
        return timeline.state.of(
                TimelineExecutor.class,
                TimelineExecutor.class,
                () -> new TimelineExecutor(timeline, Integer.MAX_VALUE, named("module-test-worker")));
    }

    /** One whose tasks need no flush. What is delayed counts as a time-out, and is held back for real work. */
    public static TimelineExecutor eager(Timeline timeline, int size, ThreadFactory factory) {
        TimelineExecutor executor = new TimelineExecutor(timeline, size, factory);
        executor.eager = true;
        return executor;
    }

    public static ThreadFactory named(String name) {
        return work -> new Thread(work, name);
    }

    /** With the settings of one of the JDK's, which is left as it is. */
    static TimelineExecutor like(ExecutorService original, Timeline timeline) {
        if (original instanceof ThreadPoolExecutor pool) {
            int size = pool.getQueue().remainingCapacity() == 0
                    ? pool.getMaximumPoolSize()
                    : Math.max(pool.getCorePoolSize(), 1);
            TimelineExecutor like = new TimelineExecutor(timeline, size, pool.getThreadFactory());
            like.setCorePoolSize(pool.getCorePoolSize());
            like.setMaximumPoolSize(pool.getMaximumPoolSize());
            like.threads.resize(size);
            like.setRejectedExecutionHandler(pool.getRejectedExecutionHandler());
            if (pool instanceof ScheduledThreadPoolExecutor scheduled) {
                PoolTwins.copyPolicies(scheduled, like);
            }
            return like;
        }
        // The JDK's wrappers hide their pool, and nearly always come from newSingleThreadExecutor.
        boolean perTask = original.getClass().getName().contains("ThreadPerTask");
        TimelineExecutor like = new TimelineExecutor(
                timeline,
                perTask ? Integer.MAX_VALUE : 1,
                perTask ? new VirtualThreadTaskExecutor().getVirtualThreadFactory() : Executors.defaultThreadFactory());
        like.keepsThreads = !perTask;
        return like;
    }

    @Override
    public void execute(Runnable work) {
        Submission submission = Submission.of(Objects.requireNonNull(work), timeline.code);
        if (!submission.bypasses(work)) {
            execute(work, submission.origin(), 0);
        }
    }

    /** Returns the task that it has queued. */
    public Task execute(Runnable work, TaskOrigin origin, long delay) {
        return queue(work, new Task(decorator.apply(work), threads, origin, false), timeline.agenda.after(delay));
    }

    /** A time limit that a server would keep. It runs out as time passes, but is not pending and keeps no drain going. */
    public Future<?> limit(Runnable expiry, String name, long delay) {
        Task task = new Task(expiry, threads, TaskOrigin.declared(name), true);
        Future<?> handle = new CompletableFuture<>();
        task.future = handle;
        task.unlisted = true;
        queue(expiry, task, timeline.agenda.after(delay));
        return handle;
    }

    private Task queue(Runnable work, Task task, long due) {
        if (shutdown) {
            getRejectedExecutionHandler().rejectedExecution(work, this);
            return task;
        }
        if (work instanceof Future<?> future) {
            task.future = future;
        }

        threads.submit(task, due, null);
        return task;
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Callable<T> work) {
        return new TimelineFuture<>(work, this, Submission.of(work, timeline.code), timeline.agenda.now(), 0);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable work, long delay, TimeUnit unit) {
        return queue(work, Executors.callable(work), unit.toNanos(delay), 0);
    }

    @Override
    public <V> ScheduledFuture<V> schedule(Callable<V> work, long delay, TimeUnit unit) {
        return queue(work, Objects.requireNonNull(work), unit.toNanos(delay), 0);
    }

    @Override
    public ScheduledFuture<?> scheduleAtFixedRate(Runnable work, long delay, long period, TimeUnit unit) {
        Assert.isTrue(period > 0, "The period must be positive");
        return queue(work, Executors.callable(work), unit.toNanos(delay), unit.toNanos(period));
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(Runnable work, long delay, long pause, TimeUnit unit) {
        Assert.isTrue(pause > 0, "The delay must be positive");
        return queue(work, Executors.callable(work), unit.toNanos(delay), -unit.toNanos(pause));
    }

    private <V> ScheduledFuture<V> queue(Object work, Callable<V> callable, long delay, long period) {
        Submission submission = Submission.of(work, timeline.code);
        long due = timeline.agenda.after(Agenda.lengthOf(delay));
        TimelineFuture<V> future = new TimelineFuture<>(callable, this, submission, due, period);
        queue(
                future,
                new Task(decorator.apply(future), threads, submission.origin(), period != 0 || submission.triggered()),
                due);
        return future;
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) throws InterruptedException {
        return invokeAll(tasks, Agenda.NEVER, TimeUnit.NANOSECONDS);
    }

    /** The JDK's would count down in real time, and read each failure. */
    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        long end = timeline.agenda.after(unit.toNanos(timeout));
        List<Future<T>> futures = new ArrayList<>();
        try {
            tasks.forEach(task -> futures.add(submit(task)));
            for (Future<T> future : futures) {
                long left = end == Agenda.NEVER ? end : Math.max(end - timeline.agenda.now(), 0);
                if (!Futures.await(Futures.waitFor(future, left))) {
                    break;
                }
            }
        } finally {
            futures.forEach(future -> future.cancel(true));
        }
        return futures;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean remove(Runnable work) {
        Optional<Task> found = threads.queued().stream()
                .filter(task -> task.body.equals(work) || task.future == work)
                .findFirst();
        found.ifPresent(timeline.ending::takeBack);
        return found.isPresent();
    }

    @Override
    public void setCorePoolSize(int size) {
        super.setCorePoolSize(size);
        threads.resize(size);
    }

    @Override
    public void shutdown() {
        shutdown = true;
        for (Task task : threads.queued()) {
            if (task.future instanceof TimelineFuture<?> future
                    && (future.isPeriodic()
                            ? !getContinueExistingPeriodicTasksAfterShutdownPolicy()
                            : !getExecuteExistingDelayedTasksAfterShutdownPolicy()
                                    && future.getDelay(TimeUnit.NANOSECONDS) > 0)) {
                future.cancel(false);
            }
        }
    }

    @Override
    public List<Runnable> shutdownNow() {
        shutdown = true;
        List<Task> unstarted = threads.queued();
        unstarted.forEach(timeline.ending::takeBack);
        for (TimelineThread thread : threads.busy()) {
            thread.thread.interrupt();
            timeline.scheduler.interrupt(thread);
        }
        return unstarted.stream().map(task -> task.body).collect(Collectors.toCollection(ArrayList::new));
    }

    @Override
    public boolean isShutdown() {
        return shutdown;
    }

    @Override
    public boolean isTerminating() {
        return shutdown && !isQuiescent();
    }

    @Override
    public boolean isTerminated() {
        return shutdown && isQuiescent();
    }

    public boolean isQuiescent() {
        return threads.busy().isEmpty() && threads.queued().isEmpty();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return Futures.await(Wait.until(this::isTerminated, "an executor to terminate", unit.toNanos(timeout)));
    }

    @Override
    public int getActiveCount() {
        return threads.busy().size();
    }

    @Override
    public int getPoolSize() {
        return threads.count();
    }

    @Override
    public long getCompletedTaskCount() {
        return threads.completed();
    }

    @Override
    public long getTaskCount() {
        return getCompletedTaskCount() + getActiveCount() + threads.queued().size();
    }

    /** A copy. */
    @Override
    public BlockingQueue<Runnable> getQueue() {
        return threads.queued().stream()
                .map(task -> task.body)
                .collect(Collectors.toCollection(LinkedBlockingQueue::new));
    }
}
