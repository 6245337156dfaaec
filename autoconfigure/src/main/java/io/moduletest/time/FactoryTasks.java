package io.moduletest.time;

import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.concurrent.ScheduledExecutorFactoryBean;
import org.springframework.scheduling.concurrent.ScheduledExecutorTask;
import org.springframework.util.ReflectionUtils;

/** Holds back the tasks that a {@link ScheduledExecutorFactoryBean} would start on its real pool as it initializes. */
record FactoryTasks(
        ScheduledExecutorFactoryBean factory, @Nullable Object tasks) {

    static FactoryTasks takeFrom(ScheduledExecutorFactoryBean factory) {
        Object tasks = Fields.get(factory, "scheduledExecutorTasks");
        factory.setScheduledExecutorTasks();
        return new FactoryTasks(factory, tasks);
    }

    void scheduleOnTimeline(Defaults defaults) {
        Object pool = defaults.takeOver(Objects.requireNonNull(Fields.get(factory, "executor")));
        Fields.set(factory, "executor", pool);
        Fields.set(factory, "exposedExecutor", pool);
        if (tasks != null) {
            Method register = Objects.requireNonNull(ReflectionUtils.findMethod(
                    ScheduledExecutorFactoryBean.class,
                    "registerTasks",
                    ScheduledExecutorTask[].class,
                    ScheduledExecutorService.class));
            ReflectionUtils.makeAccessible(register);
            ReflectionUtils.invokeMethod(register, factory, tasks, pool);
        }
    }
}
