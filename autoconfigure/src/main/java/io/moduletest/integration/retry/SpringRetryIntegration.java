package io.moduletest.integration.retry;

import static io.moduletest.infrastructure.InfrastructurePart.spring;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.time.TimeRules;
import java.util.List;

/** Spring Retry's annotations are on, and its back-off and time-outs are virtual. */
final class SpringRetryIntegration implements InfrastructureRules, TimeRules {

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(SpringRetryAutoConfiguration.class)
                .when(usage -> usage.has(spring("retry.annotation.Retryable"))));
    }

    @Override
    public List<String> redirectedClasses() {
        return List.of(
                "org.springframework.retry.backoff.ThreadWaitSleeper",
                "org.springframework.retry.policy.CircuitBreakerRetryPolicy$CircuitBreakerRetryContext",
                "org.springframework.retry.policy.TimeoutRetryPolicy$TimeoutRetryContext");
    }
}
