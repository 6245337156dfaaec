package io.moduletest.time.spring;

import io.micrometer.observation.ObservationRegistry;
import io.moduletest.time.concurrent.Futures;
import io.moduletest.time.concurrent.TimelineClock;
import java.lang.reflect.Method;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.scheduling.config.TaskSchedulerRouter;
import org.springframework.scheduling.support.ScheduledMethodRunnable;
import org.springframework.util.ReflectionUtils;

/** Spring's processor for {@code @Scheduled}, set up so that whichever scheduler it ends up with is on the timeline. */
final class ScheduledMethods {

    private ScheduledMethods() {}

    static ScheduledAnnotationBeanPostProcessor processor(BeanFactory beans, DefaultExecutors defaults) {
        TaskSchedulerRouter router = new TaskSchedulerRouter() {
            @Override
            public Clock getClock() {
                return defaults.clock();
            }

            @Override
            protected TaskScheduler determineDefaultScheduler() {
                return defaults.takeOver(super.determineDefaultScheduler());
            }

            @Override
            protected TaskScheduler determineQualifiedScheduler(String qualifier) {
                try {
                    return defaults.takeOver(super.determineQualifiedScheduler(qualifier));
                } catch (NoSuchBeanDefinitionException ex) {
                    return defaults.scheduler(qualifier);
                }
            }
        };
        router.setBeanFactory(beans);
        Registrar registrar = new Registrar(defaults);
        ScheduledAnnotationBeanPostProcessor processor = new ScheduledAnnotationBeanPostProcessor(registrar) {
            @Override
            protected void processScheduled(Scheduled scheduled, Method method, Object bean) {
                if (method.getReturnType() != void.class) {
                    registrar.watchIfReactive(method);
                }
                super.processScheduled(scheduled, method, bean);
            }

            @Override
            protected Runnable createRunnable(Object target, Method method, @Nullable String qualifier) {
                return new Job((ScheduledMethodRunnable) super.createRunnable(target, method, qualifier), registrar);
            }
        };
        processor.setScheduler(router);
        return processor;
    }

    /**
     * Makes no observation where there is no registry to take it.
     *
     * <p>It exists for speed: the benchmark's virtual day takes a third less time.
     */
    private static final class Job extends ScheduledMethodRunnable {

        private final ScheduledTaskRegistrar registrar;

        Job(ScheduledMethodRunnable job, ScheduledTaskRegistrar registrar) {
            super(job.getTarget(), job.getMethod(), job.getQualifier(), registrar::getObservationRegistry);
            this.registrar = registrar;
            ReflectionUtils.makeAccessible(job.getMethod());
        }

        @Override
        public void run() {
            if (registrar.getObservationRegistry() != null) {
                super.run();
            } else {
                ReflectionUtils.invokeMethod(getMethod(), getTarget());
            }
        }
    }

    /** A {@code SchedulingConfigurer} may set a scheduler that is no bean, and use it at once. */
    private static final class Registrar extends ScheduledTaskRegistrar {

        private final DefaultExecutors defaults;

        private volatile @Nullable ObservationRegistry reactiveJobs;

        Registrar(DefaultExecutors defaults) {
            this.defaults = defaults;
        }

        void watchIfReactive(Method method) {
            if (defaults.timeline != null && ReactiveJobs.isReactive(method)) {
                reactiveJobs = ReactiveJobs.watch(defaults.timeline);
            }
        }

        @Override
        public @Nullable ObservationRegistry getObservationRegistry() {
            ObservationRegistry configured = super.getObservationRegistry();
            return configured != null ? configured : reactiveJobs;
        }

        @Override
        public void setTaskScheduler(TaskScheduler scheduler) {
            super.setTaskScheduler(scheduler);
            takeOver();
        }

        @Override
        public void setScheduler(@Nullable Object scheduler) {
            super.setScheduler(scheduler);
            takeOver();
        }

        @Override
        protected void scheduleTasks() {
            // Again, as it may have been initialized only after it was set.
            takeOver();
            super.scheduleTasks();
        }

        private void takeOver() {
            TaskScheduler configured = getScheduler();
            if (configured != null && defaults.timeline != null) {
                TaskScheduler scheduler = defaults.takeOver(configured);
                boolean onSystemClock = !Futures.isMock(scheduler) && TimelineClock.isSystem(scheduler.getClock());
                super.setTaskScheduler(onSystemClock ? new Clocked(scheduler, defaults.clock()) : scheduler);
            }
        }
    }

    /** Initial delays count from a scheduler's clock, and a decorator that does not pass it on has the system's. */
    private static final class Clocked extends TaskSchedulerRouter {

        private final TaskScheduler target;

        private final Clock clock;

        Clocked(TaskScheduler target, Clock clock) {
            this.target = target;
            this.clock = clock;
        }

        @Override
        public Clock getClock() {
            return clock;
        }

        @Override
        protected TaskScheduler determineTargetScheduler(Runnable task) {
            return target;
        }
    }
}
