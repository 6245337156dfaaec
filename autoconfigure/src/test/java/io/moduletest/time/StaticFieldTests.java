package io.moduletest.time;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.support.DaemonThreads;
import io.moduletest.testing.Cases;
import jakarta.annotation.PreDestroy;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import org.example.early.EarlyStatics;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.springframework.beans.factory.annotation.Autowired;

@SuppressWarnings("FutureReturnValueIgnored")
class StaticFieldTests {

    @Test
    void aPoolMadeInAModuleTestServesTheNextOneAndThenAPlainTest() throws Exception {
        Cases.pass(FirstUsedInAModuleTestCase.class);
        Cases.pass(FirstUsedInAModuleTestCase.class);

        assertIsReal(new FirstUsedInAModuleTest());
    }

    @Test
    void aPoolMadeBeforeItsClassWasRewrittenFollowsToo() throws Exception {
        assertIsReal(new EarlyStatics());

        Cases.pass(FirstUsedInAPlainTestCase.class);
        Cases.pass(FirstUsedInAPlainTestCase.class);

        assertIsReal(new EarlyStatics());
    }

    @Test
    void aPoolThatIsMadeOnDemandFollowsToo() throws Exception {
        Cases.pass(OnDemandCase.class);
        Cases.pass(OnDemandCase.class);

        assertIsReal(new OnDemand());
    }

    @Test
    void parallelTestsShareAPoolAndNothingInIt() {
        EngineExecutionResults results = Cases.run(
                Map.of(
                        "junit.jupiter.execution.parallel.enabled", "true",
                        "junit.jupiter.execution.parallel.mode.default", "concurrent",
                        "junit.jupiter.execution.parallel.config.strategy", "fixed",
                        "junit.jupiter.execution.parallel.config.fixed.parallelism", "8"),
                ParallelCase.class);

        assertThat(Cases.failuresIn(results)).isEmpty();
        assertThat(results.testEvents().succeeded().count()).isEqualTo(40);
    }

    private static void assertIsReal(Function<Duration, Future<Instant>> statics) throws Exception {
        Instant before = Instant.now();

        assertThat(statics.apply(ofMillis(5)).get(10, SECONDS)).isBetween(before, Instant.now());
    }

    abstract static class Follows {
        @Autowired
        Function<Duration, Future<Instant>> statics;

        @Autowired
        Flusher flusher;

        void runsOnThisTestsTimeline() {
            Instant start = flusher.now();
            assertThat(flusher.pending()).isEmpty();

            Future<Instant> result = statics.apply(ofHours(1));
            assertThat(statics.apply(ofHours(2))).isNotDone();

            assertThat(flusher.pending()).hasSize(2);
            assertThat(flusher.await(result)).isEqualTo(start.plus(ofHours(1)));
        }
    }

    abstract static class FollowsOnce extends Follows {
        @Test
        void follows() {
            runsOnThisTestsTimeline();
        }
    }

    @ModuleTest(FirstUsedInAModuleTest.class)
    static class FirstUsedInAModuleTestCase extends FollowsOnce {}

    @ModuleTest(EarlyStatics.class)
    static class FirstUsedInAPlainTestCase extends FollowsOnce {}

    @ModuleTest(OnDemand.class)
    static class OnDemandCase extends FollowsOnce {}

    @ModuleTest(FirstUsedInAModuleTest.class)
    static class ParallelCase extends Follows {
        @RepeatedTest(40)
        void follows() {
            runsOnThisTestsTimeline();
        }
    }

    static class FirstUsedInAModuleTest implements Function<Duration, Future<Instant>> {

        private static final ScheduledExecutorService POOL =
                Executors.newScheduledThreadPool(1, work -> DaemonThreads.create("static", work));

        private static final Clock CLOCK = Clock.systemUTC();

        @Override
        public Future<Instant> apply(Duration delay) {
            return POOL.schedule(CLOCK::instant, delay.toMillis(), MILLISECONDS);
        }

        @PreDestroy
        void shutDown() {
            POOL.shutdownNow();
        }
    }

    static class OnDemand implements Function<Duration, Future<Instant>> {

        private static ScheduledExecutorService pool;

        @Override
        public Future<Instant> apply(Duration delay) {
            return pool().schedule(() -> Instant.now(), delay.toMillis(), MILLISECONDS);
        }

        private static synchronized ScheduledExecutorService pool() {
            if (pool == null) {
                pool = Executors.newSingleThreadScheduledExecutor(work -> DaemonThreads.create("on-demand", work));
            }
            return pool;
        }

        @PreDestroy
        void shutDown() {
            pool().shutdownNow();
        }
    }
}
