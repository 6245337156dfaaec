package io.moduletest.time.spring;

import io.moduletest.support.ReflectiveAccess;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.concurrent.ScheduledExecutorFactoryBean;

/**
 * Under {@code redirect: false}, holds back the tasks that a {@link ScheduledExecutorFactoryBean} starts as it initializes.
 */
record FactoryTasks(
        ScheduledExecutorFactoryBean factory, @Nullable Object tasks) {

    static FactoryTasks takeFrom(ScheduledExecutorFactoryBean factory) {
        Object tasks = ReflectiveAccess.get(factory, "scheduledExecutorTasks");
        factory.setScheduledExecutorTasks();
        return new FactoryTasks(factory, tasks);
    }

    void scheduleOnTimeline(DefaultExecutors defaults) {
        Object pool = defaults.takeOver(Objects.requireNonNull(ReflectiveAccess.get(factory, "executor")));
        ReflectiveAccess.set(factory, "executor", pool);
        ReflectiveAccess.set(factory, "exposedExecutor", pool);
        if (tasks != null) {
            ReflectiveAccess.call(factory, "registerTasks", tasks, pool);
        }
    }
}
