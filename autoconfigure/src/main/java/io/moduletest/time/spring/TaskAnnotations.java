package io.moduletest.time.spring;

import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.EmbeddedValueResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.TaskManagementConfigUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Switches on {@code @Async} and {@code @Scheduled} where the module does not. Spring's processors are only made when
 * the first bean turns up that needs them.
 *
 * <p>It is a {@link MergedBeanDefinitionPostProcessor} because those run last: a scheduled method has to be called
 * through all of its bean's proxies.
 */
final class TaskAnnotations implements MergedBeanDefinitionPostProcessor, Ordered {

    private static final String ASYNC = beanName("ASYNC_ANNOTATION_PROCESSOR_BEAN_NAME");

    private static final String SCHEDULED = beanName("SCHEDULED_ANNOTATION_PROCESSOR_BEAN_NAME");

    private final GenericApplicationContext context;

    private final DefaultListableBeanFactory beans;

    private final DefaultExecutors defaults;

    private final boolean enablesAsync;

    private final boolean enablesScheduling;

    private final AtomicBoolean lazyJobsStarted = new AtomicBoolean();

    /** This and the next two are guarded by this. */
    private @Nullable AsyncAnnotationBeanPostProcessor async;

    private @Nullable ScheduledAnnotationBeanPostProcessor scheduling;

    private volatile boolean refreshed;

    TaskAnnotations(GenericApplicationContext context, DefaultExecutors defaults) {
        this.context = context;
        this.beans = context.getDefaultListableBeanFactory();
        this.defaults = defaults;
        this.enablesAsync = !beans.containsBeanDefinition(ASYNC);
        this.enablesScheduling = !beans.containsBeanDefinition(SCHEDULED);
    }

    void register() {
        if (!enablesScheduling) {
            RootBeanDefinition replacement = new RootBeanDefinition(
                    ScheduledAnnotationBeanPostProcessor.class, () -> ScheduledMethods.processor(beans, defaults));
            replacement.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
            beans.removeBeanDefinition(SCHEDULED);
            beans.registerBeanDefinition(SCHEDULED, replacement);
        }
        defaults.register("moduleTestTaskAnnotations", TaskAnnotations.class, this, false);
        context.addApplicationListener(new Events());
    }

    @Override
    public int getOrder() {
        // Ahead of the module's own processor for @Scheduled.
        return Ordered.LOWEST_PRECEDENCE - 1;
    }

    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String name) {}

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        TaskUses uses = TaskUses.of(AopUtils.getTargetClass(bean));
        Object result = bean;
        if (enablesAsync
                && (uses.async()
                        || (bean instanceof Proxy
                                && TaskUses.of(bean.getClass()).async()))) {
            result = async().postProcessAfterInitialization(bean, name);
        }
        if (uses.scheduled() && enablesScheduling) {
            scheduling().postProcessAfterInitialization(result, name);
        }
        return result;
    }

    /** Nothing refers to a scheduled job, so the first use of a lazy one is that the test lets time pass. */
    void startLazyJobs() {
        if (refreshed && context.isActive() && lazyJobsStarted.compareAndSet(false, true)) {
            for (String name : beans.getBeanDefinitionNames()) {
                if (!beans.containsSingleton(name) && isLazyJob(name)) {
                    beans.getBean(name);
                }
            }
        }
    }

    private boolean isLazyJob(String name) {
        BeanDefinition definition = beans.getMergedBeanDefinition(name);
        Class<?> type = definition.isLazyInit() && definition.isSingleton() ? beans.getType(name, false) : null;
        return type != null && TaskUses.of(type).scheduled();
    }

    private synchronized AsyncAnnotationBeanPostProcessor async() {
        if (async == null) {
            async = AsyncMethods.enable(beans, defaults);
            ClassLoader loader = beans.getBeanClassLoader();
            if (loader != null) {
                async.setBeanClassLoader(loader);
            }
        }
        return async;
    }

    private synchronized ScheduledAnnotationBeanPostProcessor scheduling() {
        if (scheduling == null) {
            scheduling = ScheduledMethods.processor(beans, defaults);
            scheduling.setEmbeddedValueResolver(new EmbeddedValueResolver(beans));
            scheduling.setBeanFactory(beans);
            scheduling.setApplicationContext(context);
            if (refreshed) {
                scheduling.onApplicationEvent(new ContextRefreshedEvent(context));
            }
        }
        return scheduling;
    }

    private void onRefreshed(ContextRefreshedEvent event) {
        ScheduledAnnotationBeanPostProcessor waiting;
        boolean configured = enablesScheduling && beans.getBeanNamesForType(SchedulingConfigurer.class).length > 0;
        synchronized (this) {
            waiting = configured ? scheduling() : scheduling;
            refreshed = true;
        }
        if (waiting != null) {
            waiting.onApplicationEvent(event);
        }
    }

    private synchronized void onClosed() {
        if (scheduling != null) {
            scheduling.destroy();
        }
    }

    /** The values differ between Spring 6 and 7, and the compiler would copy in those of 7. */
    private static String beanName(String constant) {
        Field field = Objects.requireNonNull(ReflectionUtils.findField(TaskManagementConfigUtils.class, constant));
        return String.valueOf(ReflectionUtils.getField(field, null));
    }

    private final class Events implements ApplicationListener<ApplicationEvent> {

        @Override
        public void onApplicationEvent(ApplicationEvent event) {
            if (event instanceof ContextRefreshedEvent refresh && refresh.getApplicationContext() == context) {
                onRefreshed(refresh);
            } else if (event instanceof ContextClosedEvent close && close.getApplicationContext() == context) {
                onClosed();
            }
        }

        @Override
        public boolean supportsAsyncExecution() {
            return false;
        }
    }
}
