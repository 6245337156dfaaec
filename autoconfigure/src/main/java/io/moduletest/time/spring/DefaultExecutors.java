package io.moduletest.time.spring;

import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.Flusher;
import io.moduletest.time.concurrent.ExecutorAdapter;
import io.moduletest.time.concurrent.StandInPools;
import io.moduletest.time.concurrent.TimelineClock;
import io.moduletest.time.concurrent.TimelineExecutor;
import io.moduletest.time.core.Timeline;
import java.time.Clock;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.SpringBootVersion;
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

    private volatile boolean hasOwnExecutor;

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
        hasOwnExecutor = !lacks(Executor.class);
        if (!hasOwnExecutor) {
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
            Object builder = BeanUtils.instantiateClass(type);
            return ReflectiveAccess.result(builder, "taskDecorator", (TaskDecorator) this::decorate);
        }
        if (type.isAssignableFrom(ThreadPoolTaskExecutor.class)) {
            return executor(name.equals("applicationTaskExecutor") ? "task" : name);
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
            if (name.equals("task") && standsForBoots()) {
                executor.setTaskDecorator(this::decorate);
            }
            executor.setCorePoolSize(timeline != null ? 1 : REAL_POOL_SIZE);
            return initialize(executor, "threadPoolExecutor");
        });
    }

    synchronized ThreadPoolTaskScheduler scheduler(String name) {
        return schedulers.computeIfAbsent(name, key -> {
            ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
            scheduler.setThreadNamePrefix(threadNamePrefix(name));
            if (name.equals("scheduling")) {
                scheduler.setTaskDecorator(this::decorate);
            }
            scheduler.setClock(clock);
            scheduler.setPoolSize(timeline != null ? 1 : REAL_POOL_SIZE);
            return initialize(scheduler, "scheduledExecutor");
        });
    }

    private <E extends ExecutorConfigurationSupport> E initialize(E spring, String field) {
        spring.initialize();
        if (timeline != null) {
            StandInPools.install(spring, field, new TimelineExecutor(timeline, Integer.MAX_VALUE, spring));
            ExecutorAdapter.closeLate(spring, timeline);
        }
        return spring;
    }

    /** Boot defines no executor beside one of the application's, unless it is told to. */
    private boolean standsForBoots() {
        return !hasOwnExecutor
                || "force".equalsIgnoreCase(context.getEnvironment().getProperty("spring.task.execution.mode"));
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

    /** Boot gives the application's decorator to its own executors. Of several, Boot 3 takes none and Boot 4 all. */
    private Runnable decorate(Runnable task) {
        if (!context.isActive() || context.getBeanNamesForType(TaskDecorator.class).length == 0) {
            return task;
        }
        ObjectProvider<TaskDecorator> decorators = context.getBeanProvider(TaskDecorator.class);
        if (SpringBootVersion.getVersion().startsWith("3.")) {
            return StandInPools.decorate(decorators.getIfUnique(), task);
        }
        Runnable decorated = task;
        for (TaskDecorator decorator : decorators.orderedStream().toList()) {
            decorated = StandInPools.decorate(decorator, decorated);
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
