package io.moduletest.mocks;

import io.moduletest.settings.AnswerSettings;
import io.moduletest.time.SliceTime;
import java.lang.ref.WeakReference;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.invocation.Invocation;
import org.mockito.invocation.InvocationOnMock;
import org.mockito.invocation.MockHandler;
import org.mockito.stubbing.Answer;
import org.springframework.util.ClassUtils;

/** The default answer of one mock. As a default it loses to any stubbing in Java, and survives a reset. */
final class DeclaredAnswer implements Answer<@Nullable Object> {

    /** What a mock needs of its test. */
    record Owner(SliceTime time, UnstubbedNulls nulls, Consumer<IllegalStateException> mistakes) {}

    private final GenericType type;
    private final Set<String> names;
    private final List<Rules> declared;

    // Null once the test has ended, so that a mock which outlives it keeps nothing of it alive.
    private volatile @Nullable Owner owner;

    // Both guarded by this.
    private final IdentityHashMap<AnswerSettings, Integer> steps = new IdentityHashMap<>(2);
    private @Nullable WeakReference<MockHandler<?>> stepsCountedFor;

    DeclaredAnswer(GenericType type, Set<String> names, List<Rules> declared, Owner owner) {
        this.type = type;
        this.names = names;
        this.declared = declared;
        this.owner = owner;
    }

    void detach() {
        owner = null;
    }

    @Override
    public @Nullable Object answer(InvocationOnMock call) throws Throwable {
        Owner current = owner;
        if (current == null) {
            return EmptyValues.of(call, type);
        }
        Rule rule = firstMatch(call);
        if (rule == null) {
            Answer<@Nullable Object> passOn = Chains.passingOn(call);
            if (passOn != null && !StubbingCalls.isStubbing(call)) {
                return passOn.answer(call);
            }
            Object empty = EmptyValues.of(call, type);
            if (empty == null && !ClassUtils.isVoidType(call.getMethod().getReturnType())) {
                current.nulls().add(type, (Invocation) call);
            }
            return empty;
        }
        if (!rule.plain() && StubbingCalls.isStubbing(call)) {
            return EmptyValues.of(call, type);
        }
        try {
            return next(rule, call).perform(call, type, rule.values(), current.time());
        } catch (Misfit misfit) {
            if (rule.answer().isWildcard()) {
                return EmptyValues.of(call, type);
            }
            IllegalStateException mistake = misfit.within("the answer of " + Methods.describe(call.getMethod(), type))
                    .toError();
            current.mistakes().accept(mistake);
            throw mistake;
        }
    }

    private @Nullable Rule firstMatch(InvocationOnMock call) {
        for (Rules rules : declared) {
            for (Rule rule : rules.of(call.getMethod())) {
                if (rule.matches(call, names)) {
                    return rule;
                }
            }
        }
        return null;
    }

    @SuppressWarnings("ReferenceEquality") // A reset shows only in that the mock has another handler.
    private Outcome next(Rule rule, InvocationOnMock call) {
        List<Outcome> outcomes = rule.outcomes();
        if (outcomes.size() == 1) {
            return outcomes.get(0);
        }
        MockHandler<?> handler = Mockito.mockingDetails(call.getMock()).getMockHandler();
        synchronized (this) {
            if (stepsCountedFor == null || stepsCountedFor.get() != handler) {
                stepsCountedFor = new WeakReference<>(handler);
                steps.clear();
            }
            int step = steps.getOrDefault(rule.answer(), 0);
            steps.put(rule.answer(), Math.min(step + 1, outcomes.size() - 1));
            return outcomes.get(step);
        }
    }
}
