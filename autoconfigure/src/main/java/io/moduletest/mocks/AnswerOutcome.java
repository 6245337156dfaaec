package io.moduletest.mocks;

import io.moduletest.settings.OutcomeSettings;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.values.GenericType;
import io.moduletest.values.TypeNames;
import io.moduletest.values.ValueConverter;
import io.moduletest.values.ValueWrapper;
import java.lang.reflect.Method;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.InvocationOnMock;

/** What one call does, with its exception class found. */
record AnswerOutcome(OutcomeSettings settings, @Nullable DeclaredException thrown) {

    static AnswerOutcome of(OutcomeSettings settings, TypeNames types) {
        Scalar exception = settings.exception();
        return new AnswerOutcome(
                settings, exception == null ? null : DeclaredException.of(exception, settings.message(), types));
    }

    /** Throws a misfit unless the method can do this. */
    void check(Method method, GenericType result, ValueConverter values) {
        YamlNode returns = settings.returns();
        if (thrown != null && !(ValueWrapper.forType(result.raw()) instanceof ValueWrapper.Deferred)) {
            thrown.checkAllowedFrom(method);
        } else if (returns != null) {
            values.convert(returns, result);
        }
    }

    boolean isImmediateValue() {
        return thrown == null && settings.after().isZero();
    }

    @Nullable
    Object perform(InvocationOnMock call, GenericType owner, ValueConverter values, AnswerDelays delays)
            throws Throwable {
        GenericType result = ResultTypes.of(call, owner);

        Duration after = settings.after();
        if (!(ValueWrapper.forType(result.raw()) instanceof ValueWrapper.Deferred wrapper)) {
            if (!after.isZero()) {
                delays.of(after, description(call, owner)).sleep();
            }
            if (thrown != null) {
                throw thrown.create();
            }
            return value(call, owner, result, values);
        }
        Object ready = thrown == null ? value(call, owner, result, values) : wrapper.failed(thrown.create());
        if (after.isZero() || ready == null) {
            return ready;
        }
        return wrapper.delayed(ready, delays.of(after, description(call, owner)));
    }

    private String description(InvocationOnMock call, GenericType owner) {
        return "the answer of " + owner + "." + call.getMethod().getName() + ", from " + settings.location();
    }

    private @Nullable Object value(InvocationOnMock call, GenericType owner, GenericType result, ValueConverter values)
            throws Throwable {
        YamlNode returns = settings.returns();
        return returns == null ? ResultTypes.emptyValue(call, owner) : values.convert(returns, result);
    }
}
