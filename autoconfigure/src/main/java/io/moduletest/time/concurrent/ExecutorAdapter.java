package io.moduletest.time.concurrent;

import io.moduletest.redirect.JdkAccess;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.core.Timeline;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Clock;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.VirtualThreadTaskExecutor;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.ExecutorConfigurationSupport;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.ReflectionUtils;

/**
 * Puts an executor on the timeline, whoever has made it, and also behind wrappers. With the JDK patched it is enough to
 * claim it. Under {@code redirect: false} Spring's are changed in place, and the JDK's are replaced.
 */
@API(status = API.Status.INTERNAL)
public final class ExecutorAdapter {

    /** How many wrappers deep a pool is looked for. */
    private static final int DEPTH = 4;

    private static final Method BEFORE = hook("beforeExecute", Thread.class, Runnable.class);

    private static final Method AFTER = hook("afterExecute", Runnable.class, Throwable.class);

    /** Null for executors that outlive the test. */
    private final @Nullable Timeline home;

    public ExecutorAdapter(@Nullable Timeline home) {
        this.home = home;
    }

    /** Returns what to use from now on, which is the same object unless it is one of the JDK's pools. */
    public Object of(Object executor) {
        return of(executor, DEPTH);
    }

    /** For one whose constructor is still running, so that no method of a subclass may be called. */
    public void ofNew(Object executor) {
        if (executor instanceof ThreadPoolExecutor pool) {
            if (Owners.add(pool, home) && home != null && home.isOpen()) {
                ManagedPool.manage(pool, home);
            }
        } else if (executor instanceof TaskScheduler
                && !(executor instanceof SimpleAsyncTaskExecutor simple && Owners.add(simple, home))) {
            replaceClock(executor);
        } else {
            Owners.add(executor, home);
        }
    }

    private Object of(Object executor, int depth) {
        if (executor instanceof TimelineExecutor
                || executor instanceof TimelineForkJoinPool
                || Futures.isMock(executor)) {
            return executor;
        }
        if (executor instanceof ThreadPoolTaskScheduler
                || executor instanceof SimpleAsyncTaskScheduler
                || executor instanceof ConcurrentTaskScheduler) {
            replaceClock(executor);
        }
        if (executor == ForkJoinPool.commonPool() && home != null && home.redirects) {
            // The JDK's and the libraries' use of the pool itself stays real.
            return new TimelineForkJoinPool(ForkJoinPool.commonPool(), home);
        }
        if (executor instanceof ThreadPoolTaskExecutor spring) {
            takeOverPool(spring, "threadPoolExecutor");
        } else if (executor instanceof ThreadPoolTaskScheduler spring) {
            takeOverPool(spring, "scheduledExecutor");
        } else if (home != null && !home.redirects) {
            return standIn(executor, home, depth);
        } else {
            claim(executor, depth);
        }
        return executor;
    }

    private void claim(Object executor, int depth) {
        String type = executor.getClass().getName();
        if (executor instanceof ThreadPoolExecutor pool) {
            PoolTwins.claim(pool, home);
        } else if (type.startsWith("java.util.concurrent.Executors$")) {
            of(JdkAccess.get(executor, "e"), depth);
        } else if (executor instanceof ForkJoinPool pool) {
            if (pool != ForkJoinPool.commonPool()) {
                Owners.add(pool, home);
            }
        } else {
            if (executor instanceof SimpleAsyncTaskExecutor
                    || executor instanceof VirtualThreadTaskExecutor
                    || type.equals("java.util.concurrent.ThreadPerTaskExecutor")) {
                Owners.add(executor, home);
            }
            takeOverFields(executor, depth);
        }
    }

    private Object standIn(Object executor, Timeline timeline, int depth) {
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
        takeOverFields(executor, depth);
        return executor;
    }

    private void takeOverPool(ExecutorConfigurationSupport spring, String field) {
        if (ReflectiveAccess.get(spring, field) instanceof ExecutorService real
                && !(real instanceof TimelineExecutor)) {
            if (home == null || home.redirects) {
                claim(real, 1);
            } else {
                install(spring, field, TimelineExecutor.like(real, home));
            }
        }
        if (home != null) {
            closeLate(spring, home);
        }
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

    /** Else the context would wait for a parked task before it lets {@code @PreDestroy} code tell that task to end. */
    public static void closeLate(ExecutorConfigurationSupport spring, Timeline timeline) {
        timeline.state.onStop(() -> {
            spring.setAcceptTasksAfterContextClose(true);
            ReflectiveAccess.set(spring, "lateShutdown", true);
        });
    }

    public static Runnable decorate(@Nullable TaskDecorator decorator, Runnable task) {
        // A decorator that is a mock returns null.
        return decorator == null ? task : Objects.requireNonNullElse(decorator.decorate(task), task);
    }

    private static void runBetweenHooks(ExecutorConfigurationSupport spring, Runnable task) {
        invoke(BEFORE, spring, Thread.currentThread(), task);
        Throwable failure = null;
        try {
            task.run();
        } catch (Throwable ex) {
            failure = ex;
            throw ex;
        } finally {
            invoke(AFTER, spring, task, failure);
        }
    }

    @SuppressWarnings("NullAway") // It does not see the annotation on the elements of Spring's array.
    private static void invoke(Method hook, Object spring, @Nullable Object... arguments) {
        ReflectionUtils.invokeMethod(hook, spring, arguments);
    }

    private static Method hook(String name, Class<?>... parameters) {
        Method hook = Objects.requireNonNull(
                ReflectionUtils.findMethod(ExecutorConfigurationSupport.class, name, parameters));
        ReflectionUtils.makeAccessible(hook);
        return hook;
    }

    private void replaceClock(Object scheduler) {
        if (ReflectiveAccess.get(scheduler, "clock") instanceof Clock clock) {
            ReflectiveAccess.set(scheduler, "clock", TimelineClock.replacing(clock, home));
        }
    }

    /** For adapters and decorators, such as Spring Security's, and whatever else keeps an executor. */
    public void takeOverFields(Object wrapper, int depth) {
        if (depth == 0 || wrapper.getClass().getClassLoader() == null) {
            return;
        }
        ReflectionUtils.doWithFields(wrapper.getClass(), field -> takeOverField(wrapper, field, depth), field -> {
            Class<?> type = field.getType();
            return !Modifier.isStatic(field.getModifiers())
                    && (Executor.class.isAssignableFrom(type) || TaskScheduler.class.isAssignableFrom(type));
        });
    }

    private void takeOverField(Object wrapper, Field field, int depth) throws IllegalAccessException {
        Object inner = field.trySetAccessible() ? field.get(wrapper) : null;
        if (inner == null) {
            return;
        }
        Object replacement = of(inner, depth - 1);
        Class<?> owner = wrapper.getClass();
        if (replacement != inner && field.getType().isInstance(replacement) && !owner.isHidden() && !owner.isRecord()) {
            field.set(wrapper, replacement);
        }
    }
}
