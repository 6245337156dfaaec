package io.moduletest.time;

import io.moduletest.support.ReflectiveAccess;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.VirtualThreadTaskExecutor;

/** The thread factory for Spring's executors that have no pool: starting one of its threads queues the task. */
final class ThreadPerTask implements ThreadFactory {

    private final TimelinePool pool;

    private final ThreadFactory original;

    private ThreadPerTask(ThreadFactory original, @Nullable Timeline home) {
        this.original = original;
        this.pool = Pools.unbounded(original, home);
    }

    /** May be called again after the executor's settings have changed. */
    static void takeOver(SimpleAsyncTaskExecutor executor, @Nullable Timeline home) {
        ThreadFactory configured = executor.getThreadFactory();
        if (ReflectiveAccess.get(executor, "virtualThreadDelegate") != null) {
            ReflectiveAccess.set(executor, "virtualThreadDelegate", null);
            ThreadFactory virtual = Pools.virtualThreads();
            configured = task -> {
                Thread thread = virtual.newThread(task);
                thread.setName(executor.createThread(task).getName());
                return thread;
            };
        }
        if (!(configured instanceof ThreadPerTask)) {
            ReflectiveAccess.set(
                    executor,
                    "threadFactory",
                    new ThreadPerTask(configured != null ? configured : executor::createThread, home));
        }
        TaskDecorator decorator = (TaskDecorator) ReflectiveAccess.get(executor, "taskDecorator");
        if (!(decorator instanceof Watching)) {
            ReflectiveAccess.set(executor, "taskDecorator", new Watching(decorator));
        }
        // Its throttle blocks the submitter until a task ends, and none starts before the submitter has flushed.
        int limit = executor.getConcurrencyLimit();
        if (limit > 0 && home != null && executor.getThreadFactory() instanceof ThreadPerTask threads) {
            threads.limitTo(limit);
            executor.setConcurrencyLimit(SimpleAsyncTaskExecutor.UNBOUNDED_CONCURRENCY);
        }
    }

    static void takeOver(VirtualThreadTaskExecutor executor, @Nullable Timeline home) {
        ThreadFactory configured = executor.getVirtualThreadFactory();
        if (!(configured instanceof ThreadPerTask)) {
            ReflectiveAccess.set(executor, "virtualThreadFactory", new ThreadPerTask(configured, home));
        }
    }

    private void limitTo(int limit) {
        pool.setCorePoolSize(0);
        pool.setMaximumPoolSize(limit);
        pool.setCorePoolSize(limit);
    }

    @Override
    public Thread newThread(Runnable task) {
        PoolLane lane = pool.route().lane();
        if (lane == null) {
            return original.newThread(task);
        }
        return new Thread(null, null, "module-test-queued", 0, false) {
            @Override
            public synchronized void start() {
                lane.execute(task);
            }
        };
    }

    /** The one place where such an executor shows the task before wrapping it. */
    private record Watching(@Nullable TaskDecorator decorator) implements TaskDecorator {
        @Override
        public Runnable decorate(Runnable task) {
            Submission.watch(task);
            return decorator == null ? task : Objects.requireNonNullElse(decorator.decorate(task), task);
        }
    }
}
