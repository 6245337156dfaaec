package io.moduletest.mocks;

import io.moduletest.settings.AnswerSettings;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import io.moduletest.values.CallableMethods;
import io.moduletest.values.GenericType;
import io.moduletest.values.TypeNames;
import io.moduletest.values.ValueMismatch;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/** The answers under one type's name, as they apply to the methods of that type or of a subtype. */
final class AnswerRules {

    private final GenericType type;
    private final GenericType declared;
    private final Map<AnswerSettings, List<AnswerOutcome>> outcomes;
    private final List<AnswerSettings> answers;

    private final TypeNames typeNames;
    private final Map<Method, List<AnswerRule>> byMethod = new ConcurrentHashMap<>();

    AnswerRules(
            GenericType type,
            GenericType declared,
            List<AnswerSettings> answers,
            Map<AnswerSettings, List<AnswerOutcome>> outcomes,
            TypeNames typeNames) {
        this.type = type;
        this.declared = declared;
        this.answers = answers;
        this.outcomes = outcomes;
        this.typeNames = typeNames;
    }

    /** Throws unless each answer fits at least one method. */
    void check() {
        List<Method> methods = CallableMethods.of(type.raw()).distinct();
        for (AnswerSettings answer : answers) {
            // On a subtype, or with other type arguments, it is no mistake that a wildcard finds nothing.
            if (!answer.isWildcard() || type.equals(declared)) {
                check(
                        answer,
                        methods.stream().filter(method -> names(answer, method)).toList());
            }
        }
    }

    private void check(AnswerSettings answer, List<Method> overloads) {
        SourceLocation at = answer.call().location();
        Sequence args = answer.args();
        ValueMismatch nearest = null;
        for (Method method : overloads) {
            try {
                bind(answer, method);
                return;
            } catch (ValueMismatch misfit) {
                if (nearest == null || (args != null && args.items().size() == method.getParameterCount())) {
                    nearest = misfit;
                }
            }
        }
        if (answer.isWildcard()) {
            throw at.error("No method of " + type + " fits this answer, so \"*\" would have no effect.");
        }
        if (nearest != null) {
            throw nearest.toError();
        }
        String name = answer.call().text();
        List<String> known = CallableMethods.of(type.raw()).distinct().stream()
                .map(Method::getName)
                .toList();
        boolean unmockable = Arrays.stream(type.raw().getDeclaredMethods())
                .anyMatch(m -> m.getName().equals(name));
        throw at.error(
                unmockable
                        ? type + "." + name + " is static or private, so a mock cannot answer it."
                        : type + " has no method " + ReportText.quote(name) + "."
                                + NameMatcher.suggestion(name, known));
    }

    /** In the order in which they were written. */
    List<AnswerRule> of(Method method) {
        return byMethod.computeIfAbsent(method, key -> {
            List<AnswerRule> rules = new ArrayList<>();
            for (AnswerSettings answer : answers) {
                if (names(answer, method)) {
                    try {
                        rules.add(bind(answer, method));
                    } catch (ValueMismatch misfit) {
                        // The check has shown that the answer is for another overload.
                    }
                }
            }
            return rules;
        });
    }

    /** The types for which a rule answers with the slice's mock. */
    Stream<GenericType> mockedResults() {
        return answers.stream()
                        .flatMap(answer -> answer.outcomes().stream())
                        .allMatch(outcome -> outcome.answer() == null)
                ? Stream.empty()
                : CallableMethods.of(type.raw()).distinct().stream()
                        .filter(method -> of(method).stream()
                                .flatMap(rule -> rule.outcomes().stream())
                                .anyMatch(outcome -> outcome.named() == NamedAnswer.MOCK))
                        .map(method -> ResultTypes.content(ResultTypes.declared(method, type)));
    }

    private AnswerRule bind(AnswerSettings answer, Method method) {
        return AnswerRule.bind(answer, Objects.requireNonNull(outcomes.get(answer)), method, type, typeNames);
    }

    private boolean names(AnswerSettings answer, Method method) {
        if (!answer.isWildcard()) {
            return method.getName().equals(answer.call().text());
        }
        return !ReflectionUtils.isObjectMethod(method)
                && CallableMethods.of(declared.raw()).distinct().stream()
                        .anyMatch(own -> own.getName().equals(method.getName()));
    }
}
