package io.moduletest.time;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.scheduling.config.TaskSchedulerRouter;

/** Spring's processor for {@code @Scheduled}, set up so that whichever scheduler it ends up with is on the timeline. */
final class ScheduledMethods {

    private ScheduledMethods() {}

    static ScheduledAnnotationBeanPostProcessor processor(BeanFactory beans, Defaults defaults) {
        ScheduledTaskRegistrar registrar = new ScheduledTaskRegistrar() {
            @Override
            protected void scheduleTasks() {
                // A SchedulingConfigurer may have set one that is no bean.
                TaskScheduler configured = getScheduler();
                if (configured != null) {
                    setTaskScheduler(defaults.takeOver(configured));
                }
                super.scheduleTasks();
            }
        };
        TaskSchedulerRouter router = new TaskSchedulerRouter() {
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
        ScheduledAnnotationBeanPostProcessor processor = new ScheduledAnnotationBeanPostProcessor(registrar);
        processor.setScheduler(router);
        return processor;
    }
}
