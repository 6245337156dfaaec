package io.moduletest.integration;

import io.moduletest.time.TimeRules;
import java.util.List;

/** The back-off of a synchronous {@code Retry} is virtual. */
final class Resilience4jIntegration implements TimeRules {

    @Override
    public List<String> redirectedClasses() {
        return List.of("io.github.resilience4j.retry.internal.RetryImpl");
    }
}
