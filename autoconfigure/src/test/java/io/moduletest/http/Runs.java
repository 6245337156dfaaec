package io.moduletest.http;

import io.moduletest.testing.Cases;
import java.util.Map;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Ways to run cases that only these tests need. */
final class Runs {

    private Runs() {}

    static EngineExecutionResults method(Class<?> type, String name) {
        return EngineTestKit.engine("junit-jupiter")
                .selectors(DiscoverySelectors.selectMethod(type, name))
                .execute();
    }

    static EngineExecutionResults inParallel(Class<?>... types) {
        return Cases.run(
                Map.of(
                        "junit.jupiter.execution.parallel.enabled", "true",
                        "junit.jupiter.execution.parallel.mode.default", "concurrent",
                        "junit.jupiter.execution.parallel.config.strategy", "fixed",
                        "junit.jupiter.execution.parallel.config.fixed.parallelism", "8"),
                types);
    }
}
