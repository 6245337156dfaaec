package io.moduletest.time.spring;

import io.moduletest.scope.PackageClaims;
import io.moduletest.support.Integrations;
import io.moduletest.time.Flusher;
import io.moduletest.time.TimeRules;
import io.moduletest.time.concurrent.ExecutorAdapter;
import io.moduletest.time.concurrent.StandInPools;
import io.moduletest.time.concurrent.TimelineClock;
import io.moduletest.time.core.Timeline;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.scheduling.concurrent.ExecutorConfigurationSupport;
import org.springframework.scheduling.concurrent.ScheduledExecutorFactoryBean;

/** Puts the module's own executors, schedulers and clocks on the timeline, before anything wraps them. */
final class ExecutorPostProcessor implements BeanPostProcessor {

    private static final List<String> ASYNCHRONOUS =
            Integrations.collect(TimeRules.class, TimeRules::asynchronousTypes);

    private final DefaultListableBeanFactory beans;

    private final DefaultExecutors defaults;

    private final Map<String, Runnable> heldTasks = new ConcurrentHashMap<>();

    ExecutorPostProcessor(DefaultListableBeanFactory beans, DefaultExecutors defaults) {
        this.beans = beans;
        this.defaults = defaults;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        Timeline timeline = defaults.timeline;
        if (timeline == null) {
            return bean;
        }
        // No class of the application need mention a library whose beans it uses.
        if (bean instanceof Executor
                || bean instanceof ThreadFactory
                || bean instanceof TaskScheduler
                || PackageClaims.isUnder(bean.getClass().getName(), ASYNCHRONOUS)) {
            timeline.beforeWork.run();
        }
        if (!timeline.redirects
                && bean instanceof ExecutorConfigurationSupport
                && bean instanceof ScheduledExecutorFactoryBean factory) {
            heldTasks.put(name, StandInPools.holdTasks(factory, timeline));
        }
        Integrations.of(TimeRules.class).forEach(library -> library.useClock(bean, defaults.clock()));
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof BeanPostProcessor
                && name.endsWith("AsyncAnnotationProcessor")
                && bean instanceof AsyncAnnotationBeanPostProcessor processor) {
            AsyncMethods.adapt(processor, beans, defaults);
        }
        Timeline timeline = defaults.timeline;
        if (timeline == null) {
            return bean;
        }
        Runnable held = heldTasks.remove(name);
        if (held != null) {
            held.run();
        }
        if (bean instanceof InstantSource source) {
            return TimelineClock.replacing(source, timeline);
        }
        if (bean instanceof Executor || bean instanceof TaskScheduler) {
            return takeOver(bean, name);
        }
        if (bean instanceof SimpleApplicationEventMulticaster) {
            new ExecutorAdapter(timeline).takeOverFields(bean, 2);
        }
        return bean;
    }

    private Object takeOver(Object bean, String name) {
        Object replacement = defaults.takeOver(bean);
        if (replacement == bean || declaredType(name).isInstance(replacement)) {
            return replacement;
        }
        LogFactory.getLog(Flusher.class)
                .warn("The executor '" + name + "' keeps its real threads, because a "
                        + bean.getClass().getName() + " cannot be put on the virtual timeline. Declare the bean as"
                        + " an ExecutorService or a ScheduledExecutorService to have it replaced.");
        return bean;
    }

    private Class<?> declaredType(String name) {
        Class<?> declared = beans.containsBeanDefinition(name)
                        && beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
                        && !beans.isFactoryBean(name)
                ? (definition.getResolvedFactoryMethod() != null
                        ? definition.getResolvedFactoryMethod().getReturnType()
                        : definition.getResolvableType().resolve())
                : null;
        return declared != null ? declared : ExecutorService.class;
    }
}
