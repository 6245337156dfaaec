package io.moduletest.integration;

import io.moduletest.beans.TestedApplication;
import io.moduletest.modules.ModuleRules;
import io.moduletest.time.TimeRules;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** The back-off of a synchronous {@code Retry} is virtual. */
final class Resilience4jIntegration implements TimeRules, ModuleRules {

    @Override
    public List<String> redirectedClasses() {
        return List.of("io.github.resilience4j.retry.internal.RetryImpl");
    }

    @Override
    @API(status = API.Status.INTERNAL)
    public Map<String, String> idleAnnotations(DefaultListableBeanFactory beans, TestedApplication application) {
        return Stream.of("Bulkhead", "CircuitBreaker", "RateLimiter", "Retry", "TimeLimiter")
                .filter(name ->
                        Stream.of(beans.getBeanDefinitionNames()).noneMatch((name + "Aspect")::equalsIgnoreCase))
                .collect(Collectors.toMap(
                        name -> "io.github.resilience4j." + name.toLowerCase(Locale.ROOT) + ".annotation." + name,
                        name ->
                                "its aspect is outside the slice. Add @ImportAutoConfiguration({AopAutoConfiguration.class, "
                                        + name + "AutoConfiguration.class})"));
    }
}
