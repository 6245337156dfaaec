package io.moduletest.mocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.testing.Cases;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.mockito.Answers;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.bean.override.mockito.MockReset;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.util.SerializationUtils;
import reactor.core.publisher.Mono;

class MockitoBeanTests {

    static final String YAML = "spring.config.import=classpath:mocks/cinema.yml";

    record Film(String title) {}

    interface Reel<T> {
        T next();
    }

    static class Screens {
        int seatsIn(String room) {
            return -1;
        }

        boolean close() {
            return false;
        }

        Film showing(String room) {
            return new Film("real");
        }

        Reel<String> adverts() {
            return () -> "real";
        }

        Mono<Film> premiere() {
            return Mono.never();
        }

        CompletableFuture<Film> trailer() {
            return new CompletableFuture<>();
        }
    }

    static class Cinema {
        final int seatsAtStart;

        Cinema(Screens screens) {
            this.seatsAtStart = screens.seatsIn("main");
        }
    }

    record Extension(Screens annex) {}

    @Nested
    @ModuleTest(modules = Cinema.class, properties = YAML)
    class OutsideTheModule {

        @MockitoBean
        Screens screens;

        @MockitoBean
        Reel<Film> reel;

        @Test
        void itHasTheDeclaredAnswersFromTheStart(@Autowired Cinema cinema) {
            assertThat(cinema.seatsAtStart).isEqualTo(100);
            verify(screens).seatsIn("main");
            assertThat(reel.next()).isEqualTo(new Film("Metropolis"));
            assertThat(screens.premiere().blockOptional()).isEmpty();
        }

        @Test
        @Preset("full")
        void aPresetReachesIt() {
            assertThat(screens.seatsIn("main")).isZero();
        }

        @Test
        void javaStubbingWins() {
            assertThatIllegalStateException().isThrownBy(screens::close);

            when(screens.close()).thenReturn(true);

            assertThat(screens.close()).isTrue();
        }
    }

    @Nested
    @ModuleTest(
            modules = {Cinema.class, Screens.class},
            properties = YAML)
    class WithAnAnswerOfItsOwn {

        @MockitoBean(answers = Answers.RETURNS_DEEP_STUBS)
        Screens screens;

        @Test
        void thatServesTheUndeclaredCalls() {
            when(screens.adverts().next()).thenReturn("deep");

            assertThat(screens.adverts().next()).isEqualTo("deep");
            assertThat(screens.seatsIn("main")).isEqualTo(100);
        }
    }

    @Nested
    @ModuleTest(
            modules = {Cinema.class, Screens.class},
            properties = YAML)
    class AsASpy {

        @MockitoSpyBean
        Screens screens;

        @Test
        void itStaysReal() {
            assertThat(screens.seatsIn("main")).isEqualTo(-1);
        }
    }

    @Nested
    @ModuleTest(modules = Extension.class, properties = YAML)
    @MockitoBean(types = Screens.class)
    class OnTheClass {

        @Test
        void beanIsTheNameUnderWhichItIsAskedFor(@Autowired Extension extension) {
            assertThat(extension.annex().seatsIn("main")).isEqualTo(20);
        }
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    @ModuleTest(modules = Cinema.class, properties = YAML)
    class NeverReset {

        @MockitoBean(reset = MockReset.NONE, serializable = true)
        Reel<String> adverts;

        @RepeatedTest(2)
        void itKeepsItsStubbingAndItsOtherSettings(RepetitionInfo repetition) {
            if (repetition.getCurrentRepetition() == 1) {
                when(adverts.next()).thenReturn("kept");
            }

            assertThat(adverts.next()).isEqualTo("kept");
            assertThat(SerializationUtils.clone((Serializable) adverts)).isInstanceOf(Reel.class);
        }
    }

    @ModuleTest(modules = Cinema.class, properties = YAML)
    static class NullsCase {
        @MockitoBean
        Screens screens;

        @Test
        void test() {
            when(screens.showing("stubbed")).thenReturn(new Film("any"));
            assertThat(screens.trailer()).isDone();
            assertThat(screens.showing("main")).isNotNull();
        }
    }

    @Test
    void theReportListsItsNullsThoughSpringHasResetIt() {
        assertThat(Cases.failureOf(NullsCase.class).getSuppressed()[0])
                .hasMessageContaining("Screens.showing(\"main\") returned null at " + NullsCase.class.getName())
                .hasMessageContaining("Screens.trailer() returned a future of null at ")
                .hasMessageNotContaining("\"stubbed\"");
    }

    static final String STEPS = "spring.config.import=classpath:mocks/steps.yml";

    static class Usher {
        private final Screens screens;

        Usher(Screens screens) {
            this.screens = screens;
        }

        int seats() {
            return screens.seatsIn("main");
        }
    }

    abstract static class Steps {
        @MockitoBean
        Screens screens;

        @MockitoSpyBean
        Usher usher;

        @RepeatedTest(4)
        void eachTestStartsAtTheFirstStep() {
            assertThat(usher.seats()).isOne();
            assertThatIllegalStateException().isThrownBy(usher::seats);
            verify(usher, Mockito.times(2)).seats();

            Mockito.reset(screens);

            assertThat(usher.seats()).isOne();
        }
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    @ModuleTest(modules = Usher.class, properties = STEPS)
    class BehindASpyInASharedContext extends Steps {}

    @ModuleTest(modules = Usher.class, properties = STEPS)
    static class ParallelCase extends Steps {}

    @SpringBootTest(classes = Usher.class, properties = STEPS, webEnvironment = SpringBootTest.WebEnvironment.NONE)
    static class PlainCase {
        @MockitoBean
        Screens screens;

        @Test
        void test() {
            assertThat(screens.seatsIn("main")).isZero();
            assertThat(screens.premiere()).isNull();
        }
    }

    @Test
    void parallelTestsAndASpringBootTestShareNoAnswers() {
        EngineExecutionResults results = Cases.run(
                Map.of(
                        "junit.jupiter.execution.parallel.enabled", "true",
                        "junit.jupiter.execution.parallel.mode.default", "concurrent"),
                ParallelCase.class,
                PlainCase.class);

        assertThat(Cases.failuresIn(results)).isEmpty();
        assertThat(results.testEvents().succeeded().count()).isEqualTo(5);
    }

    abstract static class Rooms {
        @MockitoBean
        Screens screens;

        @ParameterizedTest
        @ValueSource(strings = {"main", "studio"})
        @Preset("full")
        void aPresetReachesEachInvocationOfAnInheritedTest(String room, @Autowired Cinema cinema) {
            assertThat(cinema.seatsAtStart).isZero();
            assertThat(screens.seatsIn(room)).isZero();
        }
    }

    @Nested
    @ModuleTest(modules = Cinema.class, properties = YAML, lazy = true)
    class Inherited extends Rooms {}
}
