package io.moduletest.mocks;

import io.moduletest.settings.AnswerSettings;
import io.moduletest.settings.Node.Sequence;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.InvocationOnMock;

/** An answer that has been found to fit one method. */
record Rule(AnswerSettings answer, List<Outcome> outcomes, Arguments.@Nullable Match arguments, boolean plain) {

    /** Throws a misfit if the answer's arguments or outcomes do not fit the method. */
    static Rule bind(AnswerSettings answer, List<Outcome> outcomes, Method method, GenericType owner, TypeNames types) {
        Sequence args = answer.args();
        Arguments.Match arguments;
        try {
            arguments = args == null ? null : new Arguments(types).of(args, method, owner);
        } catch (Misfit misfit) {
            throw misfit.within("'args' of " + Methods.describe(method, owner));
        }
        GenericType result = Results.declared(method, owner);
        boolean plain = outcomes.size() == 1 && outcomes.get(0).isImmediateValue();
        try {
            for (Outcome outcome : outcomes) {
                if (outcome.isImmediateValue() && outcome.settings().returns() == null && !Results.isVoid(result)) {
                    throw new Misfit(
                            outcome.settings().location(),
                            "The answer needs 'returns' or 'throws'."
                                    + (outcomes.size() > 1 ? " 'then' lists only the calls after the first." : ""));
                }
                outcome.check(method, result, valuesFor(answer));
            }
        } catch (Misfit misfit) {
            throw misfit.within("the answer of " + Methods.describe(method, owner));
        }
        return new Rule(answer, outcomes, arguments, plain && method.getTypeParameters().length == 0);
    }

    private static Values valuesFor(AnswerSettings answer) {
        return answer.isWildcard() ? Values.EXACT : Values.LENIENT;
    }

    Values values() {
        return valuesFor(answer);
    }

    boolean matches(InvocationOnMock call, Set<String> names) {
        return appliesTo(answer, names) && (arguments == null || arguments.test(call.getRawArguments()));
    }

    static boolean appliesTo(AnswerSettings answer, Set<String> names) {
        return answer.bean() == null || names.contains(answer.bean());
    }
}
