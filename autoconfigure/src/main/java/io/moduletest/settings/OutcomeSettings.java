package io.moduletest.settings;

import io.moduletest.settings.yaml.SectionKeys;
import io.moduletest.settings.yaml.SettingsSection;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import java.time.Duration;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What one call of a mock does. It has at most one of {@code returns}, {@code answer} and {@code exception}.
 *
 * @param answer the name of a result that depends on the call
 * @param exception the name of a class
 * @param after virtual time; zero for none
 */
@API(status = API.Status.INTERNAL)
public record OutcomeSettings(
        @Nullable YamlNode returns,
        @Nullable String answer,
        @Nullable Scalar exception,
        @Nullable String message,
        Duration after,
        SourceLocation location) {

    static final SectionKeys KEYS =
            new SectionKeys("a step of 'then'", "returns", "answer", "throws", "message", "after");

    static final SectionKeys ANSWERS = new SectionKeys("answer", "first-argument", "self", "real-method", "mock");

    static OutcomeSettings read(SettingsSection outcome) {
        String exception = outcome.text("throws");
        if (exception == null && outcome.mentions("throws")) {
            throw outcome.location("throws").error("'throws' needs the name of an exception class.");
        }
        if (exception != null && !outcome.node("returns").isAbsent()) {
            throw outcome.location("throws")
                    .error("A call cannot have both 'returns' and 'throws'. Put the later one under 'then'.");
        }
        String answer = outcome.choice("answer", ANSWERS);
        if (answer == null && outcome.mentions("answer")) {
            throw outcome.location("answer").error("'answer' needs one of " + String.join(", ", ANSWERS.names()) + ".");
        }
        if (answer != null && (exception != null || outcome.mentions("returns"))) {
            throw outcome.location("answer")
                    .error("'answer' takes the place of 'returns' and 'throws'. Put the later one under 'then'.");
        }
        YamlNode message = outcome.node("message");
        if (!message.isNull() && exception == null) {
            throw outcome.location("message").error("'message' is the message of an exception: add 'throws'.");
        }
        if (!(message instanceof Scalar text)) {
            throw outcome.location("message").error("'message' must be text, not " + message.describe() + ".");
        }
        return new OutcomeSettings(
                exception == null && outcome.mentions("returns") ? outcome.node("returns") : null,
                answer,
                exception == null ? null : new Scalar(exception, YamlNode.Kind.TEXT, outcome.location("throws")),
                message.isNull() ? null : text.text(),
                Objects.requireNonNullElse(outcome.duration("after"), Duration.ZERO),
                outcome.location());
    }
}
