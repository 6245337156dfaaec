package io.moduletest.mocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;

/** The {@code answer} of an entry, dates in a zone, and entries that would reach no mock. */
@SuppressWarnings("JavaUtilDate")
class NamedAnswerTests {

    @RegisterExtension
    final MocksHarness harness = new MocksHarness();

    interface Switchboard {
        Trunk dial(String number);

        String echo(String text);

        CompletableFuture<String> echoLater(String text);

        int length(String text);

        Switchboard muted();

        void hangUp();

        Date next(Date after);

        Instant opens();

        default String shout(String text) {
            return echo(text) + "!";
        }
    }

    interface Trunk {
        Optional<Telephonist> operator();
    }

    interface Telephonist {
        String greeting();
    }

    static class ManualTelephonist implements Telephonist {
        @Override
        public String greeting() {
            return "real";
        }
    }

    record Desk(Switchboard board) {}

    @Test
    void theWildcardGivesEachAnswerToTheMethodsThatItFits() {
        Switchboard board = harness.mock(
                Switchboard.class,
                "{ call: '*', answer: real-method }",
                "{ call: '*', answer: first-argument }",
                "{ call: '*', answer: self }",
                "{ call: '*', answer: mock }");

        assertThat(board.shout("a")).isEqualTo("a!");
        assertThat(board.echoLater("b")).isCompletedWithValue("b");
        assertThat(board.muted()).isSameAs(board);
        assertThat(board.dial("1")).isNotNull().isSameAs(board.dial("2"));
        assertThat(board.length("abc")).isZero();
        assertThat(board.opens()).isNull();
    }

    @Test
    void answersFollowEachOtherAndStubbingRunsNoRealMethod() {
        Switchboard board = harness.mock(
                Switchboard.class,
                "{ call: shout, answer: real-method, then: [{ answer: first-argument }, { returns: last }] }");
        given(board.shout("stubbed")).willReturn("java");
        verify(board, never()).echo(any());

        assertThat(Stream.of("a", "b", "c", "stubbed").map(board::shout)).containsExactly("null!", "b", "last", "java");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        call: echo, answer: frist-argument   | Did you mean 'first-argument'?
        call: muted, answer: first-argument  | the method takes no argument
        call: length, answer: first-argument | the first argument is no int
        call: dial, answer: self             | the mock is no Trunk
        call: echo, answer: real-method      | the method is abstract
        call: echo, answer: mock             | String cannot be mocked
        call: hangUp, answer: self           | the method returns nothing
        call: muted, answer: self, returns: 1 | takes the place of 'returns'
        """)
    void anAnswerThatDoesNotFitIsRefused(String entry, String message) {
        assertThatIllegalStateException()
                .isThrownBy(() -> harness.mock(Switchboard.class, "{ " + entry + " }"))
                .withMessageStartingWith("application-test.yml:4: ")
                .withMessageContaining(message);
    }

    @Nested
    @ModuleTest(modules = Desk.class, properties = "spring.config.location=classpath:mocks/desk.yml")
    class InASlice {
        @Autowired
        Telephonist telephonist;

        @Test
        void theTestInjectsTheMockThatIsAnswered(@Autowired Desk desk) {
            assertThat(desk.board().dial("1").operator()).containsSame(telephonist);
            assertThat(telephonist.greeting()).isEqualTo("hello");
        }

        @Test
        @Preset("rude")
        void aPresetReachesIt() {
            assertThat(telephonist.greeting()).isEqualTo("what");
        }
    }

    @ParameterizedTest
    @CsvSource({"Asia/Tokyo, 2030-01-30T15:00:00Z", "America/New_York, 2030-01-31T05:00:00Z"})
    void aLocalDateIsReadInTheZoneOfTheTestOnAnyThread(String zone, Instant midnight) {
        SliceMocks mocks = harness.open("""
        time: { zone: %s, mode: real }
        fixtures.day: 2030-01-31
        mocks.Switchboard:
          - { call: next, args: 2030-01-31, returns: 2030-01-31T00:00 }
          - { call: opens, returns: 2030-01-31 }
        """.formatted(zone));
        Switchboard board = MocksHarness.mockOf(mocks, Switchboard.class, "board");

        assertThat(CompletableFuture.supplyAsync(() -> board.next(Date.from(midnight)))
                        .join())
                .isEqualTo(midnight);
        assertThat(board.opens()).isEqualTo(midnight);
        assertThat(mocks.fixtures().create("day", Date.class)).isEqualTo(midnight);
    }

    private void start(String section, Class<?> mocked) {
        SliceMocks mocks = harness.open(section);
        MocksHarness.mockOf(mocks, mocked, "frontDesk");
        mocks.checkEntriesReached(List::of);
    }

    @Test
    void aBeanNameThatTheProjectDoesNotHaveIsRefused() {
        start("mocks.Switchboard: { call: echo, bean: board, returns: of another slice }", Switchboard.class);

        assertThatIllegalStateException()
                .isThrownBy(() ->
                        start("mocks.Switchboard: { call: echo, bean: frontDsek, returns: a }", Switchboard.class))
                .withMessageStartingWith("application-test.yml:2: ")
                .withMessageContaining("Did you mean 'frontDesk'?");
    }

    static class NightTelephonist extends ManualTelephonist {}

    record NightDesk(NightTelephonist telephonist) {}

    @Test
    void entriesUnderAnImplementationAreRefusedUnlessSomethingAsksForIt() {
        start("mocks.NightTelephonist: { call: greeting, returns: of another slice }", Telephonist.class);

        assertThatIllegalStateException()
                .isThrownBy(() -> start("mocks.ManualTelephonist: { call: greeting, returns: a }", Telephonist.class))
                .withMessageStartingWith("application-test.yml:2: ")
                .withMessageContaining("put them under 'Telephonist'");
    }
}
