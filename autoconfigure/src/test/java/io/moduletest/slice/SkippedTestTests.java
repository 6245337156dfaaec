package io.moduletest.slice;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** Test methods that JUnit skips after it has made their instance. */
class SkippedTestTests {

    static final AtomicInteger STARTS = new AtomicInteger();

    static class Broken {
        Broken() {
            STARTS.incrementAndGet();
            throw new IllegalStateException("no licence");
        }
    }

    @ModuleTest(Broken.class)
    static class DisabledCase {
        @Autowired
        Broken broken;

        @MockitoBean
        Runnable job;

        @Test
        @Disabled("the subject")
        void test() {
            job.run();
        }

        @Nested
        class Inner {
            @Test
            @Disabled("the subject")
            void test() {
                job.run();
            }
        }
    }

    @Test
    void aDisabledMethodStartsNoSlice() {
        STARTS.set(0);

        Cases.run(DisabledCase.class)
                .testEvents()
                .assertStatistics(tests -> tests.skipped(2).started(0));

        assertThat(STARTS).hasValue(0);
    }

    @ModuleTest(Broken.class)
    static class ConstructorCase {
        ConstructorCase(@Autowired Broken broken) {}

        @Test
        @Disabled("the subject")
        void test() {}
    }

    @Test
    void oneWhoseConstructorNeedsTheSliceDoesNotFailForIt() {
        Cases.run(ConstructorCase.class)
                .testEvents()
                .assertStatistics(tests -> tests.aborted(1).failed(0));
    }

    @ModuleTest(Broken.class)
    static class ConditionalCase {
        @Autowired
        Broken broken;

        @Test
        @EnabledIfSystemProperty(named = "never.set", matches = ".*")
        void off() {}

        @Test
        @DisabledIfSystemProperty(named = "never.set", matches = ".*")
        void on() {}
    }

    @Test
    void aFailedStartFailsOnlyTheMethodsWhoseConditionHolds() {
        EngineExecutionResults results = Cases.run(ConditionalCase.class);

        results.testEvents().assertStatistics(tests -> tests.skipped(1).failed(1));
        assertThat(Cases.failuresIn(results).get(0)).hasMessageContaining("no licence");
    }

    record Worker(Runnable job) {}

    @ModuleTest(Worker.class)
    static class ForcedCase {
        @Autowired
        Worker worker;

        @Nested
        class Inner {
            @MockitoBean
            Runnable job;

            @Test
            @Disabled("the subject")
            void test() {
                assertThat(worker.job()).isSameAs(job);
            }
        }
    }

    @Test
    void aDisabledMethodThatIsMadeToRunIsInjected() {
        EngineExecutionResults results =
                Cases.run(Map.of("junit.jupiter.conditions.deactivate", "*"), ForcedCase.class);

        assertThat(Cases.failuresIn(results)).isEmpty();
        results.testEvents().assertStatistics(tests -> tests.succeeded(1).failed(0));
    }
}
