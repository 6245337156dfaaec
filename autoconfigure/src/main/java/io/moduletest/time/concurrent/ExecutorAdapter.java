package io.moduletest.time.concurrent;

import io.moduletest.redirect.JdkAccess;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.core.Timeline;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Clock;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadPoolExecutor;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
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
 * claim it. Under {@code redirect: false} it needs {@link StandInPools}.
 */
@API(status = API.Status.INTERNAL)
public final class ExecutorAdapter {

    /** How many wrappers deep a pool is looked for. */
    private static final int DEPTH = 4;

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
            PoolTwins.claim(pool, home);
        } else {
            Owners.add(executor, home);
        }
        if (executor instanceof TaskScheduler) {
            replaceClock(executor);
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
            Object standIn = StandInPools.of(executor, home);
            if (standIn == executor) {
                takeOverFields(executor, depth);
            }
            return standIn;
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

    private void takeOverPool(ExecutorConfigurationSupport spring, String field) {
        if (ReflectiveAccess.get(spring, field) instanceof ExecutorService real
                && !(real instanceof TimelineExecutor)) {
            if (home == null || home.redirects) {
                claim(real, 1);
            } else {
                StandInPools.install(spring, field, TimelineExecutor.like(real, home));
            }
        }
        if (home != null) {
            closeLate(spring, home);
        }
    }

    /** Else the context would wait for a parked task before it lets {@code @PreDestroy} code tell that task to end. */
    public static void closeLate(ExecutorConfigurationSupport spring, Timeline timeline) {
        timeline.state.onStop(spring, () -> {
            spring.setAcceptTasksAfterContextClose(true);
            ReflectiveAccess.set(spring, "lateShutdown", true);
        });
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
