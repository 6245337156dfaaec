package io.moduletest.time;

import java.time.Clock;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ExecutorConfigurationSupport;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** The clock, executors and schedulers that a slice gets where its modules define none. */
final class DefaultExecutors {

    private static final int REAL_POOL_SIZE = 8;

    /** Null under {@code time.mode: real}. */
    final @Nullable Timeline timeline;

    private final GenericApplicationContext context;

    private final Clock clock;

    /** Guarded by this. */
    private final Map<String, ThreadPoolTaskExecutor> executors = new HashMap<>();

    /** Guarded by this. */
    private final Map<String, ThreadPoolTaskScheduler> schedulers = new HashMap<>();

    DefaultExecutors(GenericApplicationContext context, @Nullable Timeline timeline, ZoneId zone) {
        this.context = context;
        this.timeline = timeline;
        this.clock = timeline != null ? new TimelineClock(null, timeline) : Clock.system(zone);
    }

    /** Under the names and conditions that Boot has for them. */
    void register(Flusher flusher) {
        register("moduleTestFlusher", Flusher.class, flusher, false);
        if (lacks(InstantSource.class)) {
            register("clock", Clock.class, clock, true);
        }
        boolean lacksScheduler = lacks(TaskScheduler.class) && lacks(ScheduledExecutorService.class);
        if (lacks(Executor.class)) {
            register("applicationTaskExecutor", ThreadPoolTaskExecutor.class, executor("task"), false);
        }
        if (lacksScheduler) {
            register("taskScheduler", ThreadPoolTaskScheduler.class, scheduler("scheduling"), true);
        }
    }

    private boolean lacks(Class<?> type) {
        return context.getDefaultListableBeanFactory().getBeanNamesForType(type, true, false).length == 0;
    }

    /** As a finished singleton, which costs no post-processing; the definition only tells how it ranks. */
    void register(String name, Class<?> type, Object bean, boolean fallback) {
        DefaultListableBeanFactory beans = context.getDefaultListableBeanFactory();
        String free = beans.containsBean(name) ? "moduleTest." + name : name;
        RootBeanDefinition definition = new RootBeanDefinition(type);
        definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
        definition.setFallback(fallback);
        // Else every context would search its methods for event listeners.
        definition.setAttribute(AutoProxyUtils.ORIGINAL_TARGET_CLASS_ATTRIBUTE, Object.class);
        beans.registerBeanDefinition(free, definition);
        beans.registerSingleton(free, bean);
    }

    static boolean supplies(Class<?> type) {
        return type == Clock.class
                || type == InstantSource.class
                || type == ForkJoinPool.class
                || isBuilder(type)
                || ((Executor.class.isAssignableFrom(type) || TaskScheduler.class.isAssignableFrom(type))
                        && (type.isAssignableFrom(ThreadPoolTaskExecutor.class)
                                || type.isAssignableFrom(ThreadPoolTaskScheduler.class)
                                || type.isAssignableFrom(ScheduledThreadPoolExecutor.class)
                                || type.isAssignableFrom(SimpleAsyncTaskScheduler.class)));
    }

    private static boolean isBuilder(Class<?> type) {
        return type.getName().startsWith("org.springframework.boot.task.")
                && type.getName().endsWith("Builder");
    }

    Object supply(Class<?> type, String name) {
        if (type.isInstance(clock)) {
            return clock;
        }
        if (isBuilder(type)) {
            return BeanUtils.instantiateClass(type);
        }
        if (type.isAssignableFrom(ThreadPoolTaskExecutor.class)) {
            return executor(name);
        }
        if (type.isAssignableFrom(ThreadPoolTaskScheduler.class)) {
            return scheduler(name);
        }
        if (type.isAssignableFrom(ThreadPoolExecutor.class)) {
            return executor(name).getThreadPoolExecutor();
        }
        if (type == ForkJoinPool.class) {
            return takeOver(new ForkJoinPool(REAL_POOL_SIZE));
        }
        if (ExecutorService.class.isAssignableFrom(type)) {
            return scheduler(name).getScheduledExecutor();
        }
        SimpleAsyncTaskExecutor simple = (SimpleAsyncTaskExecutor) BeanUtils.instantiateClass(type);
        simple.setThreadNamePrefix(name + "-");
        simple.setDaemon(true);
        return takeOver(simple);
    }

    synchronized ThreadPoolTaskExecutor executor(String name) {
        return executors.computeIfAbsent(name, key -> {
            ThreadPoolTaskExecutor executor = new ThreadPoolTaskExecutor();
            executor.setThreadNamePrefix(threadNamePrefix(name));
            executor.setTaskDecorator(this::decorate);
            if (timeline != null) {
                ExecutorAdapter.install(executor, "threadPoolExecutor", Pools.unbounded(executor, timeline));
            } else {
                executor.setCorePoolSize(REAL_POOL_SIZE);
                executor.initialize();
            }
            return executor;
        });
    }

    synchronized ThreadPoolTaskScheduler scheduler(String name) {
        return schedulers.computeIfAbsent(name, key -> {
            ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
            scheduler.setThreadNamePrefix(threadNamePrefix(name));
            scheduler.setTaskDecorator(this::decorate);
            scheduler.setClock(clock);
            if (timeline != null) {
                ExecutorAdapter.install(
                        scheduler, "scheduledExecutor", Pools.scheduled(Integer.MAX_VALUE, scheduler, timeline));
            } else {
                scheduler.setPoolSize(REAL_POOL_SIZE);
                scheduler.initialize();
            }
            return scheduler;
        });
    }

    /** The two pools that stand in for Boot's name their threads as its properties say. */
    private String threadNamePrefix(String pool) {
        String property = switch (pool) {
            case "task" -> "spring.task.execution.thread-name-prefix";
            case "scheduling" -> "spring.task.scheduling.thread-name-prefix";
            default -> null;
        };
        return property == null ? pool + "-" : context.getEnvironment().getProperty(property, pool + "-");
    }

    /** Boot gives the application's decorators to its own executors. */
    private Runnable decorate(Runnable task) {
        Runnable decorated = task;
        if (context.isActive() && context.getBeanNamesForType(TaskDecorator.class).length > 0) {
            for (TaskDecorator decorator :
                    context.getBeanProvider(TaskDecorator.class).orderedStream().toList()) {
                decorated = Objects.requireNonNullElse(decorator.decorate(decorated), decorated);
            }
        }
        return decorated;
    }

    synchronized boolean isScheduler(Object executor) {
        return schedulers.containsValue(executor);
    }

    boolean proxiesClasses() {
        return context.getEnvironment().getProperty("spring.aop.proxy-target-class", Boolean.class, true);
    }

    Clock clock() {
        return clock;
    }

    /** For an object that is used as an {@code Executor} or a {@code TaskScheduler}, which its stand-in is too. */
    @SuppressWarnings("unchecked")
    <T> T takeOver(T executor) {
        return timeline == null ? executor : (T) new ExecutorAdapter(timeline).of(executor);
    }

    void shutDown() {
        List<ExecutorConfigurationSupport> all = new ArrayList<>();
        synchronized (this) {
            all.addAll(executors.values());
            all.addAll(schedulers.values());
        }
        all.forEach(ExecutorConfigurationSupport::shutdown);
    }
}
