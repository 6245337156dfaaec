package io.moduletest.time;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.scheduling.annotation.Scheduled;
import reactor.core.publisher.Mono;

/** Failures that never leave their task, because a stage or a subscriber takes them. */
@SuppressWarnings("FutureReturnValueIgnored")
class SwallowedFailureTests {

    @Test
    void stagesThatNobodyReadsFailTheTest() {
        assertThat(Cases.failureOf(UnreadStagesCase.class))
                .isInstanceOf(BackgroundTaskException.class)
                .hasMessageContaining("8 more tasks failed");
    }

    @ModuleTest(Stages.class)
    static class UnreadStagesCase {
        @Test
        void test(@Autowired Stages stages, @Autowired Flusher flusher) {
            stages.start().thenApply(value -> fail());
            stages.start().thenAccept(value -> fail());
            stages.start().thenRun(() -> fail());
            stages.start().thenCompose(value -> fail());
            stages.start().thenComposeAsync(value -> fail(), Runnable::run);
            stages.start().thenCombine(stages.start(), (first, second) -> fail());
            stages.composeOnAPlainFuture();
            CompletableFuture.allOf(stages.start(), stages.failing()).thenRun(() -> {});
            CompletableFuture.allOf(stages.failing());
            flusher.flush();
        }
    }

    static class Stages {
        void composeOnAPlainFuture() {
            CompletableFuture.completedFuture(1).thenComposeAsync(value -> fail());
        }

        CompletableFuture<Void> failing() {
            return CompletableFuture.runAsync(() -> fail());
        }

        CompletableFuture<Integer> start() {
            return CompletableFuture.supplyAsync(() -> 1);
        }
    }

    static CompletableFuture<Integer> fail() {
        throw new IllegalStateException("lost");
    }

    @Nested
    @ModuleTest({Stages.class, Jobs.class})
    class InAModule {

        @Test
        void aStageThatIsHandledFurtherDownIsFine(@Autowired Stages stages, @Autowired Flusher flusher) {
            CompletableFuture<Integer> result = stages.start()
                    .thenCompose(value -> fail())
                    .thenApply(value -> 2)
                    .exceptionally(failure -> -1);

            assertThat(flusher.await(result)).isEqualTo(-1);
        }

        @Test
        void readingAllOfReadsEveryPart(@Autowired Stages stages) {
            CompletableFuture<Void> all =
                    CompletableFuture.allOf(stages.failing(), stages.failing().thenApply(value -> 1), stages.start());

            assertThatThrownBy(all::join).hasRootCauseMessage("lost");
        }

        @Test
        void theErrorOfAReactiveJobIsThrown(@Autowired Flusher flusher) {
            assertThatThrownBy(() -> flusher.advance(ofSeconds(1)))
                    .isInstanceOf(BackgroundTaskException.class)
                    .hasMessageContaining("Jobs.reactive")
                    .hasRootCauseMessage("no feed");

            assertThatThrownBy(() -> flusher.advance(ofSeconds(1)))
                    .hasRootCauseMessage("lost")
                    .hasNoSuppressedExceptions();
        }
    }

    static class Jobs {
        @Scheduled(initialDelay = 1_000)
        Mono<Void> reactive() {
            return Mono.error(new IllegalStateException("no feed"));
        }

        @Scheduled(initialDelay = 2_000)
        void plain() {
            fail();
        }
    }
}
