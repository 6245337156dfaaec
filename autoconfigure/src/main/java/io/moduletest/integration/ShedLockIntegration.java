package io.moduletest.integration;

import io.moduletest.beans.TestedApplication;
import io.moduletest.modules.ModuleRules;
import java.util.Map;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * ShedLock's annotation does nothing without its configuration.
 */
final class ShedLockIntegration implements ModuleRules {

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
