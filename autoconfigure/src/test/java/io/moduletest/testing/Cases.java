package io.moduletest.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Runs test classes from within a test, to see how they end. */
public final class Cases {

    private Cases() {}

    public static EngineExecutionResults run(Class<?>... cases) {
        return run(Map.of(), cases);
    }

    /** With JUnit's configuration parameters. */
    public static EngineExecutionResults run(Map<String, String> parameters, Class<?>... cases) {
        return EngineTestKit.engine("junit-jupiter")
                .configurationParameters(parameters)
                .selectors(Arrays.stream(cases)
                        .map(DiscoverySelectors::selectClass)
                        .toArray(DiscoverySelector[]::new))
                .execute();
    }

    public static List<Throwable> failuresIn(EngineExecutionResults results) {
        return results.allEvents().failed().stream()
                .map(event -> event.getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .orElseThrow())
                .toList();
    }

    /** The one failure of a class. */
    public static Throwable failureOf(Class<?> failing) {
        List<Throwable> failures = failuresIn(run(failing));
        assertThat(failures).as("failures of %s", failing.getSimpleName()).hasSize(1);
        return failures.get(0);
    }

    /** Asserts that tests ran, and that none failed. */
    public static void pass(Class<?>... cases) {
        EngineExecutionResults results = run(cases);
        List<Throwable> failures = failuresIn(results);
        if (!failures.isEmpty()) {
            throw new AssertionError(failures.size() + " failed; the first is the cause", failures.get(0));
        }
        assertThat(results.testEvents().succeeded().count())
                .as("tests that passed")
                .isPositive();
    }
}
