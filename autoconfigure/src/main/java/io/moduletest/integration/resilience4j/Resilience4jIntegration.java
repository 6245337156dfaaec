package io.moduletest.integration.resilience4j;

import static io.moduletest.infrastructure.InfrastructurePart.spring;

import io.moduletest.beans.TestedApplication;
import io.moduletest.infrastructure.CoreParts;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.infrastructure.ModuleUsage;
import io.moduletest.modules.ModuleRules;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.time.TimeRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * The annotations and registries of Resilience4j, and Spring Cloud's factories of circuit breakers, come from their own
 * auto-configurations when a module uses them. All that they wait for is virtual.
 */
final class Resilience4jIntegration implements InfrastructureRules, ModuleRules, TimeRules {

    static final String LIBRARY = "io.github.resilience4j.";
    static final String CLOUD = "org.springframework.cloud.circuitbreaker.resilience4j.";

    private static final List<String> UNDER_CLOUD = List.of("Bulkhead", "CircuitBreaker", "TimeLimiter");
    private static final List<String> KINDS =
            List.of("Bulkhead", "CircuitBreaker", "RateLimiter", "Retry", "TimeLimiter", "Timer");
    private static final List<String> FACTORIES = List.of(spring(
            "cloud.client.circuitbreaker.CircuitBreakerFactory",
            "cloud.client.circuitbreaker.ReactiveCircuitBreakerFactory",
            "cloud.circuitbreaker.resilience4j.Resilience4JCircuitBreakerFactory",
            "cloud.circuitbreaker.resilience4j.ReactiveResilience4JCircuitBreakerFactory"));

    /** No part claims to supply its types, so that they stay mocks in an application without the auto-configuration. */
    @Override
    public List<InfrastructurePart> parts() {
        List<InfrastructurePart> parts = new ArrayList<>();
        InfrastructurePart scheduler = configuration("scheduled.threadpool.", "ContextAwareScheduledThreadPool");
        for (String kind : KINDS) {
            String home = LIBRARY + packageOf(kind);
            List<String> registries = List.of(home + kind + "Registry", home + "ThreadPool" + kind + "Registry");
            InfrastructurePart part = configuration(packageOf(kind), kind)
                    .when(usage -> usage.lacks(registries) || (UNDER_CLOUD.contains(kind) && usesCloud(usage)));
            String annotation = annotationOf(kind);
            parts.add(part);
            parts.add(InfrastructurePart.of()
                    .when(usage -> usage.has(annotation))
                    .needing(part, scheduler, CoreParts.PROXIES));
        }
        parts.add(scheduler);
        parts.add(InfrastructurePart.of(spring(
                        "cloud.circuitbreaker.resilience4j.Resilience4JAutoConfiguration",
                        "cloud.circuitbreaker.resilience4j.ReactiveResilience4JAutoConfiguration",
                        "cloud.circuitbreaker.springretry.SpringRetryAutoConfiguration",
                        "cloud.circuitbreaker.retry.FrameworkRetryAutoConfiguration"))
                .when(Resilience4jIntegration::usesCloud));
        return parts;
    }

    private static boolean usesCloud(ModuleUsage usage) {
        return usage.lacks(FACTORIES)
                || (usage.has("org.springframework.cloud.openfeign.FeignClientSpecification")
                        && usage.isSet("spring.cloud.openfeign.circuitbreaker.enabled"));
    }

    private static InfrastructurePart configuration(String subpackage, String kind) {
        String name = subpackage + "autoconfigure." + kind + "AutoConfiguration";
        return InfrastructurePart.of(LIBRARY + "springboot3." + name, LIBRARY + "springboot." + name);
    }

    private static String packageOf(String kind) {
        return kind.equals("Timer") ? "micrometer." : kind.toLowerCase(Locale.ROOT) + ".";
    }

    private static String annotationOf(String kind) {
        return LIBRARY + packageOf(kind) + "annotation." + kind;
    }

    @Override
    public Map<String, String> idleAnnotations(DefaultListableBeanFactory beans, TestedApplication application) {
        return KINDS.stream()
                .filter(kind ->
                        Stream.of(beans.getBeanDefinitionNames()).noneMatch((kind + "Aspect")::equalsIgnoreCase))
                .collect(Collectors.toMap(
                        Resilience4jIntegration::annotationOf,
                        kind -> "nothing defines its aspect. That needs AspectJ's weaver, and"
                                + " resilience4j-spring-boot3 or resilience4j-spring-boot4"));
    }

    /** For a retry inside another library, which gives no sign that the patches are needed. */
    @Override
    public List<String> redirectedClasses() {
        return List.of(LIBRARY + "retry.internal.RetryImpl");
    }

    @Override
    public List<String> virtualWaits() {
        return List.of(LIBRARY, CLOUD);
    }

    @Override
    public List<String> asynchronousTypes() {
        return List.of(LIBRARY, CLOUD);
    }

    @Override
    public List<MethodPatch> timePatches() {
        return Stream.of(GuardPatches.all(), RateLimiterPatches.all(), TimeLimits.patches())
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public boolean givesUpAfter(Duration responseDelay) {
        return TimeLimits.runOutAfter(responseDelay);
    }
}
