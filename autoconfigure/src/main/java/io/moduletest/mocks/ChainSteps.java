package io.moduletest.mocks;

import io.moduletest.mocks.StubbingCalls.Purpose;
import io.moduletest.values.GenericType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mockito.MockingDetails;
import org.mockito.Mockito;
import org.mockito.invocation.Invocation;
import org.mockito.invocation.MatchableInvocation;
import org.mockito.invocation.MockHandler;

/**
 * The mocks that one mock returns as the next steps of a library's fluent chain. Equal arguments lead to the same step, so
 * a test reaches the application's step by writing the same chain, and chains with other arguments are stubbed apart.
 *
 * <p>A step that returns its own type, such as {@code param(1)}, stays on its mock unless a stubbing has gone through it.
 * So a test may leave out the steps that it does not care about.
 */
final class ChainSteps {

    private record Step(MatchableInvocation call, Object mock) {}

    // Both guarded by this. The latest step comes first.
    private final Deque<Step> steps = new ArrayDeque<>();

    private @Nullable MockHandler<?> madeFor;

    @SuppressWarnings("ReferenceEquality") // A reset shows only in that the mock has another handler.
    synchronized @Nullable Object next(Invocation call, GenericType type, Supplier<Object> newMock) {
        Purpose purpose = StubbingCalls.purposeOf(call);
        if (purpose == Purpose.STUBBED) {
            return null;
        }
        MockingDetails details = Mockito.mockingDetails(call.getMock());
        if (madeFor != details.getMockHandler()) {
            madeFor = details.getMockHandler();
            steps.clear();
        }
        MatchableInvocation written = MockitoInternals.withMatchers(call);
        if (purpose != Purpose.REAL) {
            MockitoInternals.forget(call);
        }
        for (Step step : steps) {
            if (type.raw().isInstance(step.mock())
                    && (purpose == Purpose.TO_STUB
                            ? isSame(step.call(), written)
                            : step.call().matches(call)
                                    || written.matches(step.call().getInvocation()))) {
                return step.mock();
            }
        }
        if (type.raw().isInstance(call.getMock())
                && (purpose == Purpose.REAL
                        || (purpose == Purpose.TO_VERIFY
                                && details.getInvocations().stream().anyMatch(written::matches)))) {
            return call.getMock();
        }
        Object mock = newMock.get();
        if (purpose != Purpose.TO_VERIFY) {
            steps.addFirst(new Step(written, mock));
        }
        return mock;
    }

    synchronized void clear() {
        steps.clear();
    }

    /** Mockito's matchers for anything but a value have no {@code equals}, but say what they match. */
    private static boolean isSame(MatchableInvocation one, MatchableInvocation other) {
        return one.hasSameMethod(other.getInvocation())
                && (one.getMatchers().equals(other.getMatchers())
                        || one.getMatchers()
                                .toString()
                                .equals(other.getMatchers().toString()));
    }
}
