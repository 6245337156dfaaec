package io.moduletest.settings;

import io.moduletest.settings.yaml.SectionKeys;
import io.moduletest.settings.yaml.SettingsSection;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One entry under a type in {@code mocks}.
 *
 * @param call the name of a method, or {@code *}
 * @param args null for any arguments
 * @param bean null for every mock of the type
 * @param outcomes the entry's own, then those under {@code then}; the last one repeats
 */
@API(status = API.Status.INTERNAL)
public record AnswerSettings(
        Scalar call, @Nullable Sequence args, @Nullable String bean, List<OutcomeSettings> outcomes) {

    static final SectionKeys KEYS = new SectionKeys(
            "a mock's answer", "call", "args", "bean", "returns", "answer", "throws", "message", "after", "then");

    static AnswerSettings read(SettingsSection answer) {
        String call = answer.text("call");
        if (call == null) {
            throw answer.location().error("The answer has no 'call'. Name a method, or write \"*\" for all of them.");
        }
        YamlNode args = answer.node("args");
        List<OutcomeSettings> outcomes = new ArrayList<>();
        outcomes.add(OutcomeSettings.read(answer));
        for (YamlNode step : answer.node("then").asList()) {
            outcomes.add(OutcomeSettings.read(answer.section(step, OutcomeSettings.KEYS)));
        }
        return new AnswerSettings(
                new Scalar(call, YamlNode.Kind.TEXT, answer.location("call")),
                args.isAbsent() ? null : new Sequence(args.isNull() ? List.of(args) : args.asList(), args.location()),
                answer.text("bean"),
                List.copyOf(outcomes));
    }

    public boolean isWildcard() {
        return call.text().equals("*");
    }
}
