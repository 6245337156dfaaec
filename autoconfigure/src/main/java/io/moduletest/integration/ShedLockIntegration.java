package io.moduletest.integration;

import io.moduletest.time.TimeRules;
import java.util.List;

/** ShedLock holds its locks in virtual time. */
final class ShedLockIntegration implements TimeRules {

    @Override
    public List<String> redirectedClasses() {
        return List.of("net.javacrumbs.shedlock.core.ClockProvider");
    }
}
