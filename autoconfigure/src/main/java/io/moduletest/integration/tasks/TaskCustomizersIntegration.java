package io.moduletest.integration.tasks;

import static io.moduletest.infrastructure.InfrastructurePart.boot;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import org.apiguardian.api.API;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.autoconfigure.task.TaskSchedulingAutoConfiguration;
import org.springframework.boot.task.ThreadPoolTaskSchedulerBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.Ordered;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** The slice's own executor and scheduler exist before any bean does. For a module that customizes them, Boot builds them. */
final class TaskCustomizersIntegration implements InfrastructureRules {

    @Override
    @API(status = API.Status.INTERNAL)
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(
                        TaskExecutionAutoConfiguration.class.getName(),
                        TaskSchedulingAutoConfiguration.class.getName(),
                        SchedulerAutoConfiguration.class.getName())
                .when(usage -> usage.has(boot(
                        "task.ThreadPoolTaskExecutorCustomizer",
                        "task.ThreadPoolTaskSchedulerCustomizer",
                        "task.SimpleAsyncTaskExecutorCustomizer",
                        "task.SimpleAsyncTaskSchedulerCustomizer"))));
    }

    /** Boot defines its scheduler only beside {@code @EnableScheduling}, which a slice does without. */
    @Configuration(proxyBeanMethods = false)
    @AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
    @ConditionalOnMissingBean({TaskScheduler.class, ScheduledExecutorService.class})
    static final class SchedulerAutoConfiguration {

        @Bean
        @Fallback
        ThreadPoolTaskScheduler taskScheduler(ThreadPoolTaskSchedulerBuilder builder) {
            // The slice applies the customizers to its own beans.
            return builder.customizers(List.of()).build();
        }
    }
}
