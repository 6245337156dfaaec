package io.moduletest.mocks;

import io.moduletest.settings.Node;
import io.moduletest.settings.Node.Scalar;
import io.moduletest.settings.OutcomeSettings;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.InvocationOnMock;

/** What one call does, with its exception class found. */
record Outcome(OutcomeSettings settings, @Nullable Thrown thrown) {

    static Outcome of(OutcomeSettings settings, TypeNames types) {
        Scalar exception = settings.exception();
        return new Outcome(settings, exception == null ? null : Thrown.of(exception, settings.message(), types));
    }

    /** Throws a misfit unless the method can do this. */
    void check(Method method, GenericType result, Values values) {
        Node returns = settings.returns();
        if (thrown != null && !Wrapper.of(result.raw()).isDeferred()) {
            thrown.checkAllowedFrom(method);
        } else if (returns != null) {
            values.convert(returns, result);
        }
    }

    boolean isImmediateValue() {
        return thrown == null && settings.after().isZero();
    }

    @Nullable
    Object perform(InvocationOnMock call, GenericType owner, Values values, Delays delays) throws Throwable {
        GenericType result = Results.of(call, owner);
        Wrapper kind = Wrapper.of(result.raw());
        Duration after = settings.after();
        if (!kind.isDeferred()) {
            if (!after.isZero()) {
                delays.sleep(after, description(call, owner));
            }
            if (thrown != null) {
                throw thrown.create();
            }
            return value(call, owner, result, values);
        }
        Object ready = thrown == null ? value(call, owner, result, values) : failed(kind, thrown.create());
        if (after.isZero() || ready == null) {
            return ready;
        }
        String description = description(call, owner);
        return ready instanceof CompletableFuture<?> future
                ? delayed(future, description, delays)
                : Publishers.delayed(ready, after, description, delays);
    }

    private String description(InvocationOnMock call, GenericType owner) {
        return "the answer of " + owner + "." + call.getMethod().getName() + ", from " + settings.location();
    }

    private @Nullable Object value(InvocationOnMock call, GenericType owner, GenericType result, Values values)
            throws Throwable {
        Node returns = settings.returns();
        return returns == null ? EmptyValues.of(call, owner) : values.convert(returns, result);
    }

    private static Object failed(Wrapper kind, Throwable failure) {
        return kind == Wrapper.FUTURE ? CompletableFuture.failedFuture(failure) : Publishers.failed(kind, failure);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The stage only passes the result on.
    private Object delayed(CompletableFuture<?> done, String description, Delays delays) {
        CompletableFuture<Object> later = new CompletableFuture<>();
        delays.schedule(
                settings.after(),
                description,
                () -> done.handle((value, failure) ->
                        failure == null ? later.complete(value) : later.completeExceptionally(failure)));
        return later;
    }
}
