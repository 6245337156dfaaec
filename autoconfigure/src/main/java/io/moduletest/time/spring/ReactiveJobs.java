package io.moduletest.time.spring;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.Timeline;
import java.lang.reflect.Method;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;

/** Reports the errors of {@code @Scheduled} methods that return a publisher. Spring only logs and observes them. */
final class ReactiveJobs implements ObservationHandler<ScheduledTaskObservationContext> {

    private final Timeline timeline;

    private ReactiveJobs(Timeline timeline) {
        this.timeline = timeline;
    }

    static ObservationRegistry watch(Timeline timeline) {
        ObservationRegistry registry = ObservationRegistry.create();
        registry.observationConfig().observationHandler(new ReactiveJobs(timeline));
        return registry;
    }

    static boolean isReactive(Method method) {
        return KotlinDetector.isSuspendingFunction(method)
                || ReactiveAdapterRegistry.getSharedInstance().getAdapter(method.getReturnType()) != null;
    }

    @Override
    public boolean supportsContext(Observation.Context context) {
        return context instanceof ScheduledTaskObservationContext job && isReactive(job.getMethod());
    }

    @Override
    public void onError(ScheduledTaskObservationContext job) {
        Throwable error = job.getError();
        if (error != null) {
            String name = job.getTargetClass().getName() + "." + job.getMethod().getName();
            timeline.failures.unseen(TaskOrigin.declared("@Scheduled " + name), error);
        }
    }
}
