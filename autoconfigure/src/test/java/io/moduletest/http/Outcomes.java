package io.moduletest.http;

import java.util.List;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Event;

/** Ways to run and read cases that only these tests need. */
final class Outcomes {

    private Outcomes() {}

    static List<Throwable> failures(EngineExecutionResults results) {
        return results.allEvents().failed().stream().map(Outcomes::failure).toList();
    }

    private static Throwable failure(Event event) {
        return event.getRequiredPayload(TestExecutionResult.class)
                .getThrowable()
                .orElseThrow();
    }

    static EngineExecutionResults method(Class<?> type, String name) {
        return EngineTestKit.engine("junit-jupiter")
                .selectors(DiscoverySelectors.selectMethod(type, name))
                .execute();
    }

    static EngineExecutionResults inParallel(Class<?>... types) {
        EngineTestKit.Builder engine = EngineTestKit.engine("junit-jupiter")
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "true")
                .configurationParameter("junit.jupiter.execution.parallel.mode.default", "concurrent")
                .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                .configurationParameter("junit.jupiter.execution.parallel.config.fixed.parallelism", "8");
        for (Class<?> type : types) {
            engine.selectors(DiscoverySelectors.selectClass(type));
        }
        return engine.execute();
    }
}
