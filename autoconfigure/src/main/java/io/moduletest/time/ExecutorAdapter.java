package io.moduletest.time;

import io.moduletest.support.ReflectiveAccess;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Clock;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadPoolExecutor;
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
 * Puts executors on the timeline. Spring's are changed in place, so that they keep their type, their settings and the
 * methods that a subclass overrides. The JDK's cannot be opened, and are replaced.
 */
final class ExecutorAdapter {

    /** How many wrappers deep a pool is looked for. */
    private static final int DEPTH = 4;

    /** Null for executors that outlive the test. */
    private final @Nullable Timeline home;

    ExecutorAdapter(@Nullable Timeline home) {
        this.home = home;
    }

    /** Returns what to use from now on, which is the same object unless it is one of the JDK's pools. */
    Object of(Object executor) {
        return of(executor, DEPTH);
    }

    private Object of(Object executor, int depth) {
        if (executor instanceof Routed || (home != null && Futures.isMock(executor))) {
            return executor;
        }
        if (executor instanceof ThreadPoolTaskExecutor spring) {
            replacePool(spring, "threadPoolExecutor");
        } else if (executor instanceof ThreadPoolTaskScheduler spring) {
            replacePool(spring, "scheduledExecutor");
            replaceClock(spring);
        } else if (executor instanceof SimpleAsyncTaskExecutor spring) {
            ThreadPerTask.takeOver(spring, home);
            if (spring instanceof SimpleAsyncTaskScheduler) {
                takeOverFields(spring, 1);
                replaceClock(spring);
            }
        } else if (executor instanceof VirtualThreadTaskExecutor spring) {
            ThreadPerTask.takeOver(spring, home);
        } else if (executor instanceof ForkJoinPool forkJoin) {
            return new TimelineForkJoinPool(forkJoin, home);
        } else if (Pools.isJdkPool(executor)) {
            return Pools.like((ExecutorService) executor, home);
        } else if (executor instanceof ThreadPoolExecutor subclass) {
            return PoolSubclass.takeOver(subclass, home);
        } else {
            takeOverFields(executor, depth);
            if (executor instanceof ConcurrentTaskScheduler) {
                replaceClock(executor);
            }
        }
        return executor;
    }

    private void replacePool(ExecutorConfigurationSupport spring, String field) {
        if (ReflectiveAccess.get(spring, field) instanceof ThreadPoolExecutor real && !(real instanceof Routed)) {
            ThreadPoolExecutor pool = Pools.like(real, home);
            install(spring, field, pool);
            // It may have started its core threads already.
            real.shutdown();
        }
    }

    static void install(ExecutorConfigurationSupport spring, String field, ThreadPoolExecutor pool) {
        PoolRoute route = ((Routed) pool).route();
        route.decorateWith((TaskDecorator) ReflectiveAccess.get(spring, "taskDecorator"));
        if (spring.getClass() != ThreadPoolTaskExecutor.class && spring.getClass() != ThreadPoolTaskScheduler.class) {
            route.runWith(task -> runBetweenHooks(spring, task));
        }
        ReflectiveAccess.set(spring, field, pool);
        ReflectiveAccess.set(spring, "executor", pool);
    }

    private static void runBetweenHooks(ExecutorConfigurationSupport spring, Runnable task) {
        invoke(spring, "beforeExecute", Thread.class, Runnable.class, Thread.currentThread(), task);
        Throwable failure = null;
        try {
            task.run();
        } catch (Throwable ex) {
            failure = ex;
            throw ex;
        } finally {
            invoke(spring, "afterExecute", Runnable.class, Throwable.class, task, failure);
        }
    }

    @SuppressWarnings("NullAway") // It does not see the annotation on the elements of Spring's array.
    private static void invoke(Object spring, String name, Class<?> first, Class<?> second, @Nullable Object... args) {
        Method hook = ReflectionUtils.findMethod(ExecutorConfigurationSupport.class, name, first, second);
        if (hook != null) {
            ReflectionUtils.makeAccessible(hook);
            ReflectionUtils.invokeMethod(hook, spring, args);
        }
    }

    private void replaceClock(Object scheduler) {
        if (ReflectiveAccess.get(scheduler, "clock") instanceof Clock clock) {
            ReflectiveAccess.set(scheduler, "clock", TimelineClock.replacing(clock, home));
        }
    }

    /** For adapters and decorators, such as Spring Security's, and whatever else keeps an executor. */
    void takeOverFields(Object wrapper, int depth) {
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
