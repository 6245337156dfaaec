package io.moduletest.time;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

/** Every kind of dependent stage reports a failure that nobody reads, and none that somebody does. */
@SuppressWarnings("FutureReturnValueIgnored")
class StageFailureTests {

    @Test
    void eachUnreadStageFailsTheTest() {
        assertThat(Cases.failureOf(UnreadCase.class))
                .isInstanceOf(BackgroundTaskException.class)
                .hasMessageContaining("Queued at " + Stages.class.getName())
                .hasMessageContaining((Stages.COUNT - 1) + " more tasks failed");
    }

    @ModuleTest(Stages.class)
    static class UnreadCase {
        @Test
        void test(@Autowired Stages stages, @Autowired Flusher flusher) {
            stages.all();
            flusher.flush();
        }
    }

    @Nested
    @ModuleTest(Stages.class)
    class InAModule {

        @Autowired
        Stages stages;

        @Autowired
        Flusher flusher;

        @Test
        void readingEachStageIsEnough() {
            assertThat(stages.all())
                    .hasSize(Stages.COUNT)
                    .allSatisfy(stage -> assertThatThrownBy(stage::join).hasRootCauseMessage("lost"));
        }

        @Test
        void aHandlerThatThrowsWhatItWasGivenHasSeenIt() {
            CompletableFuture<?> logged = stages.logAndRethrow();

            flusher.flush();

            assertThat(logged.isDone()).isTrue();
        }

        @Test
        void aLongLoopOfComposedStagesEnds() {
            assertThat(flusher.await(stages.countDown(20_000))).isZero();
        }
    }

    static class Stages {

        static final int COUNT = 25;

        List<CompletableFuture<?>> all() {
            Executor pool = ForkJoinPool.commonPool();
            CompletableFuture<Integer> never = new CompletableFuture<>();
            return List.of(
                    start().thenAcceptBoth(start(), (first, second) -> fail()),
                    start().runAfterBoth(start(), () -> fail()),
                    start().applyToEither(never, value -> fail()),
                    start().acceptEither(never, value -> fail()),
                    start().runAfterEither(never, () -> fail()),
                    start().handle((value, failure) -> fail()),
                    start().whenComplete((value, failure) -> fail()),
                    broken().exceptionally(failure -> fail()),
                    broken().exceptionallyCompose(failure -> completedFuture(fail())),
                    completedFuture(1).thenCombineAsync(start(), (first, second) -> fail()),
                    completedFuture(1).thenAcceptBothAsync(start(), (first, second) -> fail(), pool),
                    completedFuture(1).runAfterBothAsync(start(), () -> fail()),
                    completedFuture(1).applyToEitherAsync(never, value -> fail()),
                    completedFuture(1).acceptEitherAsync(never, value -> fail(), pool),
                    completedFuture(1).runAfterEitherAsync(never, () -> fail()),
                    completedFuture(1).handleAsync((value, failure) -> fail(), pool),
                    completedFuture(1).whenCompleteAsync((value, failure) -> fail()),
                    failedFuture(new IllegalStateException()).exceptionallyAsync(failure -> fail()),
                    failedFuture(new IllegalStateException())
                            .exceptionallyComposeAsync(failure -> completedFuture(fail())),
                    start().thenCompose(value -> failing()),
                    start().thenComposeAsync(value -> start().thenCompose(inner -> failing())),
                    broken().exceptionallyCompose(failure -> failing()),
                    start().thenCombine(failing(), Integer::sum),
                    start().runAfterBothAsync(failing().thenApply(value -> 2), () -> {}),
                    start().thenCompose(value -> never).applyToEither(failing(), value -> value));
        }

        CompletableFuture<Integer> logAndRethrow() {
            return failing().exceptionally(failure -> {
                throw new IllegalArgumentException("logged", failure);
            });
        }

        CompletableFuture<Integer> countDown(int from) {
            return from == 0 ? completedFuture(0) : start().thenCompose(value -> countDown(from - 1));
        }

        private static CompletableFuture<Integer> start() {
            return supplyAsync(() -> 1);
        }

        private static CompletableFuture<Integer> failing() {
            return supplyAsync(Stages::fail);
        }

        private static CompletableFuture<Integer> broken() {
            return supplyAsync(() -> {
                throw new UnsupportedOperationException("handled");
            });
        }

        private static int fail() {
            throw new IllegalStateException("lost");
        }
    }
}
