package io.moduletest.integration;

import io.moduletest.beans.TestedApplication;
import io.moduletest.modules.ModuleRules;
import io.moduletest.time.TimeRules;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** ShedLock holds its locks in virtual time. */
final class ShedLockIntegration implements TimeRules, ModuleRules {

    @Override
    public List<String> redirectedClasses() {
        return List.of("net.javacrumbs.shedlock.core.ClockProvider");
    }

    @Override
    @API(status = API.Status.INTERNAL)
    public Map<String, String> idleAnnotations(DefaultListableBeanFactory beans, TestedApplication application) {
        return ModuleRules.lacks("net.javacrumbs.shedlock.spring.ExtendedLockConfigurationExtractor", beans)
                ? Map.of(
                        "net.javacrumbs.shedlock.spring.annotation.SchedulerLock",
                        "it takes no lock. Add the class with @EnableSchedulerLock to @ModuleTest")
                : Map.of();
    }
}
