package io.moduletest.slice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.lenient;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Answers;
import org.mockito.ArgumentCaptor;
import org.mockito.Captor;
import org.mockito.Mock;
import org.mockito.exceptions.misusing.PotentialStubbingProblem;
import org.mockito.exceptions.misusing.UnnecessaryStubbingException;
import org.mockito.junit.jupiter.MockitoExtension;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** What a test brings along from plain Mockito works in a slice. */
@SuppressWarnings("DirectInvocationOnMock")
class MockitoHabitTests {

    interface Tariffs {
        int of(String sku);
    }

    interface Receipts {}

    record Counter(Tariffs tariffs, Optional<Receipts> receipts, List<Receipts> all) {
        // A method reference has no line in this file, which Mockito would take for the test's own call.
        int total(String sku) {
            return Stream.of(sku).mapToInt(tariffs::of).sum();
        }
    }

    record Branches(Tariffs north, Tariffs south) {}

    @ModuleTest(Counter.class)
    abstract static class Fields {
        @Autowired
        Counter counter;

        @Mock
        Tariffs tariffs;

        @Mock
        Runnable local;

        @Captor
        ArgumentCaptor<String> sku;

        @BeforeEach
        void stub() {
            given(tariffs.of("a")).willReturn(5);
        }

        @RepeatedTest(2)
        void aMockOfADependencyIsTheSlicesAndTheOthersAreNew() {
            local.run();

            assertThat(counter.total("a")).isEqualTo(5);
            verify(tariffs).of(sku.capture());
            verify(local).run();
            assertThat(sku.getAllValues()).containsExactly("a");
        }
    }

    @Nested
    class WithoutAnExtension extends Fields {}

    @Nested
    @ExtendWith(MockitoExtension.class)
    class WithMockitosExtension extends Fields {}

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class PerClass extends Fields {}

    @Nested
    @ModuleTest(Counter.class)
    class BesideAnInjectedMock {
        @Mock
        Tariffs spare;

        @Test
        void theFieldIsTheTestsOwn(@Autowired Tariffs tariffs) {
            assertThat(spare).isNotNull().isNotSameAs(tariffs);
        }
    }

    @Nested
    @ModuleTest(Branches.class)
    class SeveralOfOneType {
        @Mock
        Tariffs south;

        @Mock(answer = Answers.RETURNS_SMART_NULLS)
        Tariffs north;

        @Mock
        Tariffs spare;

        @Test
        void goByTheirNames(@Autowired Branches branches) {
            assertThat(branches).isEqualTo(new Branches(north, south));
            assertThat(spare).isNotIn(null, north, south);
        }
    }

    @Nested
    @ModuleTest(modules = Counter.class, properties = "module-test.mock-optional=true")
    class MockOptional {
        @Test
        void fillsOptionalPoints(@Autowired Counter counter) {
            assertThat(counter.receipts())
                    .hasValueSatisfying(receipts ->
                            assertThat(mockingDetails(receipts).isMock()).isTrue());
        }
    }

    @ModuleTest(
            modules = Counter.class,
            properties = {
                "module-test.strict-stubs=true",
                "module-test.mocks.Tariffs[0].call=of",
                "module-test.mocks.Tariffs[0].args=declared",
                "module-test.mocks.Tariffs[0].returns=7"
            })
    abstract static class Strict {
        @Autowired
        Counter counter;
    }

    @Nested
    class StrictStubs extends Strict {
        @Autowired
        Tariffs tariffs;

        @Test
        void leaveDeclaredAndLenientAnswersAloneAndVerifyWhatIsUsed() {
            lenient().when(tariffs.of("never")).thenReturn(1);
            given(tariffs.of("a")).willReturn(5);

            assertThat(counter.total("declared") + counter.total("a")).isEqualTo(12);
            verify(tariffs).of("declared");
            verifyNoMoreInteractions(tariffs);
        }
    }

    static class UnusedCase extends Strict {
        @Test
        void test(@Autowired Tariffs tariffs) {
            given(tariffs.of("a")).willReturn(5);
        }
    }

    static class UnusedOnAMockitoBeanCase extends UnusedCase {
        @MockitoBean
        Tariffs own;
    }

    static class OtherArgumentsCase extends Strict {
        @Test
        void test(@Autowired Tariffs tariffs) {
            given(tariffs.of("a")).willReturn(5);
            counter.total("b");
        }
    }

    @Test
    void strictStubsRefuseUnusedStubbingAndOtherArguments() {
        assertThat(Cases.failureOf(UnusedCase.class))
                .isInstanceOf(UnnecessaryStubbingException.class)
                .hasMessageContaining("UnusedCase.test(");
        assertThat(Cases.failureOf(UnusedOnAMockitoBeanCase.class)).isInstanceOf(UnnecessaryStubbingException.class);
        assertThat(Cases.failureOf(OtherArgumentsCase.class)).isInstanceOf(PotentialStubbingProblem.class);
    }
}
