package io.moduletest.time;

import io.moduletest.support.DaemonThreads;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** One pool's share of one timeline: its tasks, and whether it has been shut down there. */
final class PoolLane {

    final Timeline timeline;

    /** Those that have not ended. Guarded by the agenda's lock. */
    final Set<Task> tasks = new LinkedHashSet<>();

    final PoolSlots slots;

    /** Holds the settings; its own threads are never used. */
    private final ThreadPoolExecutor pool;

    private final PoolRoute route;

    private volatile boolean shutdown;

    private volatile long completed;

    /** Never started: it shows the name and the handler that the pool's threads would have. */
    private volatile @Nullable Thread model;

    PoolLane(Timeline timeline, ThreadPoolExecutor pool, PoolRoute route) {
        this.timeline = timeline;
        this.pool = pool;
        this.route = route;
        this.slots = new PoolSlots(pool, route.queueCapacity);
    }

    void execute(Runnable command) {
        Submission submission = Submission.of(Objects.requireNonNull(command), timeline.code);
        if (submission.origin().plumbing) {
            // The request cannot wait for a flush: the test's thread may be blocked on it.
            DaemonThreads.start("module-test-http", command);
        } else {
            execute(command, submission.origin(), 0);
        }
    }

    void execute(Runnable command, TaskOrigin origin, long delay) {
        queue(new Task(route.decorate(command), this, origin, false), timeline.agenda.after(delay));
    }

    <V extends @Nullable Object> TimelineFuture<V> schedule(Runnable command, V result, long delay, long period) {
        return schedule(Executors.callable(command, result), command, delay, period);
    }

    <V extends @Nullable Object> TimelineFuture<V> schedule(Callable<V> callable, long delay) {
        return schedule(Objects.requireNonNull(callable), callable, delay, 0);
    }

    private <V extends @Nullable Object> TimelineFuture<V> schedule(
            Callable<V> callable, Object work, long delay, long period) {
        Submission submission = Submission.of(work, timeline.code);
        long due = timeline.agenda.after(delay);
        TimelineFuture<V> job = new TimelineFuture<>(callable, timeline, submission, due, period);
        Task task = new Task(route.decorate(job), this, submission.origin(), period != 0 || submission.triggered());
        job.runsAs(task);
        queue(task, due);
        return job;
    }

    /** The future of a task that the caller goes on to execute, as a {@code CompletionService} does. */
    <V extends @Nullable Object> TimelineFuture<V> futureFor(Callable<V> callable) {
        return new TimelineFuture<>(
                callable, timeline, Submission.of(callable, timeline.code), timeline.agenda.now(), 0);
    }

    private void queue(Task task, long due) {
        if (shutdown) {
            pool.getRejectedExecutionHandler().rejectedExecution(task.body, pool);
        } else {
            timeline.submit(task, due);
        }
    }

    /** Runs the task on the calling worker. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // One task runs at a time.
    void run(Task task) {
        Thread worker = Thread.currentThread();
        Thread.UncaughtExceptionHandler handler = null;
        try {
            Thread known = model != null ? model : timeline.outside.sample(pool.getThreadFactory());
            model = known;
            if (known != null) {
                handler = known.getUncaughtExceptionHandler();
                if (!known.getName().equals(worker.getName())) {
                    worker.setName(known.getName());
                }
            }
            route.run(task.body);
        } catch (Throwable failure) {
            task.failure = failure;
            if (handler != null && !(handler instanceof ThreadGroup) && !Worker.isCurrentEnded()) {
                notify(handler, failure);
            }
        }
        completed++;
        Throwable failure = task.failure;
        if (failure != null) {
            task.failure = null;
            timeline.failures.unseen(task.origin, failure);
        }
    }

    private static void notify(Thread.UncaughtExceptionHandler handler, Throwable failure) {
        try {
            handler.uncaughtException(Thread.currentThread(), failure);
        } catch (Throwable second) {
            if (second != failure) {
                failure.addSuppressed(second);
            }
        }
    }

    boolean repeats() {
        return !shutdown
                || (pool instanceof ScheduledThreadPoolExecutor scheduled
                        && scheduled.getContinueExistingPeriodicTasksAfterShutdownPolicy());
    }

    void shutdown() {
        shutdown = true;
        if (pool instanceof ScheduledThreadPoolExecutor scheduled) {
            boolean keepsDelayed = scheduled.getExecuteExistingDelayedTasksAfterShutdownPolicy();
            for (Task task : waiting()) {
                TimelineFuture<?> job = task.job;
                if (job != null
                        && !(job.isPeriodic() ? repeats() : keepsDelayed || task.due <= timeline.agenda.now())) {
                    job.cancel(false);
                }
            }
        }
    }

    List<Runnable> shutdownNow() {
        shutdown = true;
        synchronized (timeline.agenda) {
            List<Runnable> neverRun = queued();
            for (Task task : List.copyOf(tasks)) {
                timeline.agenda.cancel(task);
                if (task.worker != null) {
                    task.worker.interrupt();
                } else if (task.job != null && task.job != task.body) {
                    // Spring cancels what it gets back, but cannot see through a decorator of ours.
                    task.job.cancel(false);
                }
            }
            return neverRun;
        }
    }

    boolean remove(Runnable body) {
        synchronized (timeline.agenda) {
            for (Task task : tasks) {
                if (task.worker == null && task.body.equals(body)) {
                    timeline.agenda.cancel(task);
                    return true;
                }
            }
            return false;
        }
    }

    /** A copy of what the pool would have in its queue. */
    BlockingQueue<Runnable> queueView() {
        List<Runnable> queued = queued();
        BlockingQueue<Runnable> view = new LinkedBlockingQueue<>(Math.max(route.queueCapacity, queued.size() + 1));
        view.addAll(queued);
        return view;
    }

    private List<Runnable> queued() {
        List<Runnable> bodies = new ArrayList<>();
        waiting().forEach(task -> bodies.add(task.body));
        return bodies;
    }

    private List<Task> waiting() {
        synchronized (timeline.agenda) {
            return tasks.stream().filter(task -> task.worker == null).toList();
        }
    }

    int activeCount() {
        synchronized (timeline.agenda) {
            return slots.taken();
        }
    }

    long completedCount() {
        return completed;
    }

    long taskCount() {
        synchronized (timeline.agenda) {
            return completed + tasks.size();
        }
    }

    boolean isShutdown() {
        return shutdown;
    }

    boolean isTerminated() {
        synchronized (timeline.agenda) {
            return shutdown && tasks.isEmpty();
        }
    }

    boolean awaitTermination(long nanos) throws InterruptedException {
        return await(Wait.of(Wait.Kind.QUEUED_WORK, "an executor to terminate", this::isTerminated, nanos));
    }

    /** Waits in virtual time where the thread can, and else until the test has run what is needed. */
    boolean await(Wait wait) throws InterruptedException {
        if (Timeline.forWaiting() == timeline) {
            return timeline.await(wait);
        }
        RealTimeWait patience = new RealTimeWait();
        while (!wait.attempt() && patience.spent() < wait.nanos) {
            patience.pause();
        }
        return wait.attempt();
    }
}
