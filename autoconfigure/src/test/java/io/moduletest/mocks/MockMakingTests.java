package io.moduletest.mocks;

import static io.moduletest.mocks.MocksHarness.mockOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.when;

import io.moduletest.mocks.elsewhere.ForeignBase;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mockito.ArgumentCaptor;
import org.mockito.InOrder;
import org.mockito.Mockito;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Slice;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.repository.CrudRepository;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class MockMakingTests {

    @RegisterExtension
    final MocksHarness harness = new MocksHarness();

    private <T> T mock(Class<T> type) {
        return mockOf(harness.open(""), type, "bean");
    }

    static class Plain {
        Plain(int unused) {
            throw new AssertionError("constructed");
        }

        String name() {
            return "real";
        }

        protected long sum(byte a, short b, char c, int d, long e, float f, double g, boolean h) {
            return -1;
        }

        String greet(String... names) {
            return name() + names.length;
        }

        @Override
        public boolean equals(Object other) {
            throw new AssertionError("real equals");
        }

        @Override
        public int hashCode() {
            throw new AssertionError("real hashCode");
        }
    }

    static class WithFinalMethod {
        final String name() {
            return "real";
        }

        void take(Object argument) {}
    }

    record Rate(int percent) {}

    static class Foreign extends ForeignBase {}

    @Retention(RetentionPolicy.RUNTIME)
    @interface Handles {}

    @Handles
    static class Handler {}

    private interface Greeter {
        String name();

        default String greet() {
            return "Hello " + name();
        }
    }

    interface Sink<T> {
        T accept(T value);
    }

    interface TextSink extends Sink<String> {
        @Override
        String accept(String value);
    }

    static class TextSinkBase {
        public String accept(String value) {
            return "real";
        }
    }

    public static class InheritedSink extends TextSinkBase implements Sink<String> {}

    interface Rates extends JpaRepository<Rate, Long> {}

    sealed interface Closed permits Only {}

    record Only() implements Closed {}

    interface Empties {
        CompletableFuture<String> future();

        CompletionStage<List<String>> stage();

        Future<Void> plainFuture();

        Mono<String> mono();

        Flux<String> flux();

        Page<String> page();

        Slice<String> slice();

        Optional<String> optional();

        Stream<String> stream();

        Integer number();

        Duration duration();

        Map<String, String> map();
    }

    @Test
    void unstubbedMethodsReturnEmptyValues() {
        Empties empties = mock(Empties.class);

        assertThat(empties.future()).isCompletedWithValue(null);
        assertThat(empties.stage()).isCompletedWithValue(List.of());
        assertThat(empties.plainFuture()).isDone();
        assertThat(empties.mono().blockOptional()).isEmpty();
        assertThat(empties.flux().collectList().block()).isEmpty();
        assertThat(empties.page()).isEmpty();
        assertThat(empties.slice()).isEmpty();
        assertThat(empties.optional()).isEmpty();
        assertThat(empties.stream()).isEmpty();
        assertThat(empties.number()).isZero();
        assertThat(empties.duration()).isZero();
        assertThat(empties.map()).isEmpty();
    }

    @Test
    void noRealCodeRuns() {
        assertThat(mock(Plain.class).name()).isNull();
        assertThat(mock(WithFinalMethod.class).name()).isNull();
        assertThat(mock(Rate.class).percent()).isZero();
        assertThat(mock(Greeter.class).greet()).isNull();
    }

    @Test
    void theQuickMakerServesOnlyWhereNobodyCouldTell() {
        assertThat(List.of(Plain.class, Greeter.class, Rates.class, InheritedSink.class, Runnable.class))
                .allMatch(type -> MockClass.of(type).isPresent());
        assertThat(List.of(WithFinalMethod.class, Rate.class, Foreign.class, Handler.class, Random.class))
                .noneMatch(type -> MockClass.of(type).isPresent());
        assertThat(ForeignBase.callHidden(mock(Foreign.class)))
                .isEqualTo(ForeignBase.callHidden(Mockito.mock(Foreign.class)));
        assertThat(mock(Handler.class).getClass()).hasAnnotation(Handles.class);
    }

    @Test
    void mockitoWorksAsUsual() {
        Plain plain = mock(Plain.class);
        ArgumentCaptor<String> captor = ArgumentCaptor.forClass(String.class);
        when(plain.sum((byte) 1, (short) 2, '3', 4, 5L, 6f, 7d, true)).thenReturn(28L);

        assertThat(plain.sum((byte) 1, (short) 2, '3', 4, 5L, 6f, 7d, true)).isEqualTo(28);
        Mockito.clearInvocations(plain);
        plain.name();
        plain.greet("a", "b");

        InOrder order = inOrder(plain);
        order.verify(plain).name();
        order.verify(plain).greet(captor.capture(), captor.capture());
        verifyNoMoreInteractions(plain);
        assertThat(captor.getAllValues()).containsExactly("a", "b");
        assertThat(mockingDetails(plain).getMockCreationSettings().getTypeToMock())
                .isEqualTo(Plain.class);
        assertThat(new HashSet<>(List.of(plain, plain, mock(Plain.class)))).hasSize(2);
        Mockito.reset(plain);
        verifyNoInteractions(plain);
    }

    @Test
    void aFailedVerificationPointsAtTheCaller() {
        Plain plain = mock(Plain.class);
        plain.name();

        assertThatThrownBy(() -> verifyNoInteractions(plain))
                .hasMessageContaining("found these interactions on mock 'bean':\n-> at "
                        + getClass().getName() + ".aFailedVerificationPointsAtTheCaller(");
    }

    @Test
    void realMethodsCanBeCalled() {
        Greeter greeter = mock(Greeter.class);
        Plain plain = mock(Plain.class);
        when(greeter.name()).thenReturn("Ann");
        when(greeter.greet()).thenCallRealMethod();
        when(plain.greet("a", "b")).thenCallRealMethod();

        assertThat(greeter.greet()).isEqualTo("Hello Ann");
        assertThat(plain.greet("a", "b")).isEqualTo("null2");
    }

    @Test
    void aMethodIsTheSameThroughEverySupertype() {
        TextSink sink = mock(TextSink.class);
        InheritedSink inherited = mock(InheritedSink.class);
        Rates rates = harness.mock(Rates.class, "{ call: findAll, args: [], returns: [{ percent: 5 }] }");
        when(sink.accept("a")).thenReturn("stubbed");
        when(inherited.accept("a")).thenReturn("stubbed");
        CrudRepository<Rate, Long> crud = rates;

        for (Sink<String> general : List.<Sink<String>>of(sink, inherited)) {
            assertThat(general.accept("a")).isEqualTo("stubbed");
        }
        assertThat(crud.findAll()).containsExactly(new Rate(5));
        verify(rates).findAll();
    }

    @Test
    void stubbingIsRecognizedOnAnInlineMock() {
        WithFinalMethod mock = harness.mock(WithFinalMethod.class, "{ call: name, throws: IllegalStateException }");
        assertThatIllegalStateException().isThrownBy(mock::name);

        when(mock.name()).thenReturn("stubbed");

        assertThat(mock.name()).isEqualTo("stubbed");
    }

    @Test
    void aClosedSliceIsNotRetainedAndItsMocksStayHarmless() throws InterruptedException {
        SliceMocks mocks = harness.open("");
        WithFinalMethod survivor = mockOf(mocks, WithFinalMethod.class, "bean");
        Object bean = new Object();
        WeakReference<Object> reference = new WeakReference<>(bean);
        survivor.take(bean);
        bean = null;

        mocks.close();

        for (int i = 0; i < 20 && reference.get() != null; i++) {
            System.gc();
            Thread.sleep(10);
        }
        assertThat(reference.get()).isNull();
        assertThat(survivor.name()).isNull();
    }

    @Test
    @SuppressWarnings({"MockitoUsage", "CheckReturnValue"})
    void anUnfinishedVerificationFailsItsOwnTest() {
        SliceMocks mocks = harness.open("");
        verify(mockOf(mocks, Plain.class, "bean"));

        assertThatThrownBy(mocks::verify).hasMessageContaining("Missing method call for verify(mock)");
    }

    @Test
    void saysWhyATypeCannotBeMocked() {
        assertThat(Stream.of(
                                int.class,
                                Long.class,
                                String.class,
                                int[].class,
                                Thread.State.class,
                                Closed.class,
                                Only.class)
                        .map(SliceMocks::whyNotMockable))
                .containsExactly(
                        "it is a primitive",
                        "it is the wrapper of a primitive",
                        "it is a plain value",
                        "it is an array",
                        "it is an enum",
                        "it is a sealed interface",
                        null);
    }
}
