package io.moduletest.mocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.mockito.ArgumentMatchers.anyString;
import static org.mockito.BDDMockito.given;
import static org.mockito.BDDMockito.willReturn;
import static org.mockito.Mockito.when;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StubbingCallsTests {

    @RegisterExtension
    final MocksHarness harness = new MocksHarness();

    interface Till {
        int priceOf(String item);

        String receipt();
    }

    static class Helpers {
        static <T> void stub(T call, T value) {
            when(call).thenReturn(value);
        }
    }

    static class MoreHelpers extends Helpers {
        void stubWithFirst(long unused, Object call, List<?> values) {
            stub(call, values.get(0));
        }
    }

    private Till till;

    @BeforeEach
    void open() {
        till = harness.mock(
                Till.class,
                "{ call: priceOf, throws: IllegalStateException }",
                "{ call: receipt, returns: first, then: { returns: second } }");
    }

    @Test
    void aHelperMayTakeTheCall() {
        Helpers.stub(till.priceOf("tea"), 1);
        new MoreHelpers().stubWithFirst(0, till.priceOf("jam"), List.of(2, new Object()));

        assertThat(List.of(till.priceOf("tea"), till.priceOf("jam"))).containsExactly(1, 2);
    }

    @Test
    void aHelperMayMakeTheCall() {
        when(anyPrice()).thenReturn(1);

        assertThat(anyPriceOf("tea")).isEqualTo(1);
    }

    private int anyPrice() {
        return anyPriceOf(anyString());
    }

    private int anyPriceOf(String item) {
        return till.priceOf(item);
    }

    @Test
    void theCallMayBeInALambdaOrAMethodReference() {
        Supplier<Integer> lambda = () -> till.priceOf("tea");
        Function<String, Integer> reference = till::priceOf;

        given(lambda.get()).willReturn(1);
        given(reference.apply("jam")).willReturn(2);

        assertThat(List.of(till.priceOf("tea"), till.priceOf("jam"))).containsExactly(1, 2);
    }

    @Test
    void theCallMayPassThroughAVariableOrABranch() {
        for (int i = 0; i < 2; i++) {
            int call = i == 0 ? till.priceOf("tea") : till.priceOf("jam");
            List<Integer> values = List.of(i + 1);
            when(call).thenReturn(values.get(0));
        }

        assertThat(List.of(till.priceOf("tea"), till.priceOf("jam"))).containsExactly(1, 2);
    }

    @Test
    void aCallThatOnlySuppliesAStubbingIsReal() {
        String receipt = till.receipt();
        Helpers.stub(till.priceOf(receipt), 1);
        willReturn(2).given(till).priceOf("jam");

        assertThat(till.priceOf("first")).isEqualTo(1);
        assertThat(till.receipt()).isEqualTo("second");
        assertThatIllegalStateException().isThrownBy(() -> anyPriceOf("other"));
    }

    @Test
    void aCallInAnAnswerOrInAStubbingsArgumentIsReal() {
        when(till.priceOf(receipt())).thenAnswer(call -> receipt().length());

        assertThat(till.priceOf("first")).isEqualTo("second".length());
    }

    private String receipt() {
        return till.receipt();
    }

    @Test
    void aVariableMayHoldARealResultAndThenAStubbedCall() {
        String receipt = till.receipt();
        assertThat(receipt).isEqualTo("first");

        receipt = till.receipt();
        when(receipt).thenReturn("stubbed");

        assertThat(till.receipt()).isEqualTo("stubbed");
    }
}
