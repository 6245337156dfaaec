package io.moduletest.time.concurrent;

import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.core.Timeline;
import java.util.concurrent.ThreadFactory;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.VirtualThreadTaskExecutor;

/** Under {@code redirect: false}, the factory for Spring's executors without a pool: to start a thread queues its task. */
record ThreadPerTask(TimelineExecutor pool) implements ThreadFactory {

    private static ThreadPerTask of(ThreadFactory original, int limit, Timeline timeline) {
        TimelineExecutor pool = new TimelineExecutor(timeline, limit > 0 ? limit : Integer.MAX_VALUE, original);
        pool.keepsThreads = false;
        return new ThreadPerTask(pool);
    }

    static void takeOver(SimpleAsyncTaskExecutor executor, Timeline timeline) {
        ThreadFactory configured = executor.getThreadFactory();
        if (configured instanceof ThreadPerTask) {
            return;
        }
        if (ReflectiveAccess.get(executor, "virtualThreadDelegate") != null) {
            ReflectiveAccess.set(executor, "virtualThreadDelegate", null);
            ThreadFactory virtual = new VirtualThreadTaskExecutor().getVirtualThreadFactory();
            configured = task -> {
                Thread thread = virtual.newThread(task);
                thread.setName(executor.createThread(task).getName());
                return thread;
            };
        }
        // Its throttle would block the submitter where nothing sees it, so the pool keeps the limit.
        int limit = executor.getConcurrencyLimit();
        executor.setThreadFactory(of(configured != null ? configured : executor::createThread, limit, timeline));
        if (limit > 0) {
            executor.setConcurrencyLimit(SimpleAsyncTaskExecutor.UNBOUNDED_CONCURRENCY);
        }
        // The one place where such an executor shows the task before wrapping it.
        TaskDecorator decorator = (TaskDecorator) ReflectiveAccess.get(executor, "taskDecorator");
        executor.setTaskDecorator(task -> {
            Submission.watch(task);
            return StandInPools.decorate(decorator, task);
        });
    }

    static void takeOver(VirtualThreadTaskExecutor executor, Timeline timeline) {
        ThreadFactory configured = executor.getVirtualThreadFactory();
        if (!(configured instanceof ThreadPerTask)) {
            ReflectiveAccess.set(executor, "virtualThreadFactory", of(configured, 0, timeline));
        }
    }

    @Override
    public Thread newThread(Runnable task) {
        return new Thread(null, null, "module-test-queued", 0, false) {
            @Override
            public synchronized void start() {
                pool.execute(task);
            }
        };
    }
}
