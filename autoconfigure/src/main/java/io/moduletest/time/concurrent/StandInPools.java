package io.moduletest.time.concurrent;

import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.core.Timeline;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.VirtualThreadTaskExecutor;
import org.springframework.scheduling.concurrent.ExecutorConfigurationSupport;
import org.springframework.scheduling.concurrent.ScheduledExecutorFactoryBean;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Puts executors on the timeline where no patch does: those that a slice is supplied with, and all under
 * {@code redirect: false}. Spring's are changed in place, and the JDK's are replaced.
 */
@API(status = API.Status.INTERNAL)
public final class StandInPools {

    private StandInPools() {}

    /** Returns what to use from now on. */
    static Object of(Object executor, Timeline timeline) {
        if (executor instanceof SimpleAsyncTaskExecutor spring) {
            ThreadPerTask.takeOver(spring, timeline);
        } else if (executor instanceof VirtualThreadTaskExecutor spring) {
            ThreadPerTask.takeOver(spring, timeline);
        } else if (executor instanceof ForkJoinPool pool) {
            return new TimelineForkJoinPool(pool, timeline);
        } else if (executor instanceof ExecutorService pool
                && (pool.getClass().getClassLoader() == null || pool instanceof ScheduledThreadPoolExecutor)) {
            return TimelineExecutor.like(pool, timeline);
        } else if (executor instanceof ThreadPoolExecutor subclass) {
            PoolSubclass.takeOver(subclass, timeline);
        }
        return executor;
    }

    /** For an executor that is initialized. */
    public static void install(ExecutorConfigurationSupport spring, String field, TimelineExecutor pool) {
        pool.decorator = task -> decorate((TaskDecorator) ReflectiveAccess.get(spring, "taskDecorator"), task);
        boolean subclass =
                spring.getClass() != ThreadPoolTaskExecutor.class && spring.getClass() != ThreadPoolTaskScheduler.class;
        // Spring's own hooks are there to hold tasks back while the executor is stopped.
        pool.runner = task -> {
            if (subclass || !spring.isRunning()) {
                runBetweenHooks(spring, task);
            } else {
                task.run();
            }
        };
        if (ReflectiveAccess.get(spring, field) instanceof ThreadPoolExecutor real && real.getPoolSize() > 0) {
            real.shutdown();
        }
        ReflectiveAccess.set(spring, field, pool);
        ReflectiveAccess.set(spring, "executor", pool);
    }

    /** Takes the tasks that the factory would start as it initializes. The result schedules them on the timeline. */
    public static Runnable holdTasks(ScheduledExecutorFactoryBean factory, Timeline timeline) {
        Object tasks = ReflectiveAccess.get(factory, "scheduledExecutorTasks");
        factory.setScheduledExecutorTasks();
        return () -> {
            Object pool = new ExecutorAdapter(timeline).of(ReflectiveAccess.value(factory, "executor"));
            ReflectiveAccess.set(factory, "executor", pool);
            ReflectiveAccess.set(factory, "exposedExecutor", pool);
            if (tasks != null) {
                ReflectiveAccess.call(factory, "registerTasks", tasks, pool);
            }
        };
    }

    public static Runnable decorate(@Nullable TaskDecorator decorator, Runnable task) {
        // A decorator that is a mock returns null.
        return decorator == null ? task : Objects.requireNonNullElse(decorator.decorate(task), task);
    }

    @SuppressWarnings("NullAway") // The hook takes null for no failure.
    private static void runBetweenHooks(ExecutorConfigurationSupport spring, Runnable task) {
        ReflectiveAccess.call(spring, "beforeExecute", Thread.currentThread(), task);
        Throwable failure = null;
        try {
            task.run();
        } catch (Throwable ex) {
            failure = ex;
            throw ex;
        } finally {
            ReflectiveAccess.call(spring, "afterExecute", task, failure);
        }
    }
}
