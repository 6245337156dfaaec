package io.moduletest.settings;

import io.moduletest.settings.yaml.SettingsSection;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The answers that one document or preset gives for one type. It has identity, so it can be the key of a cache. */
@API(status = API.Status.INTERNAL)
public final class MockSettings {

    private final String type;
    private final List<AnswerSettings> answers;
    private final @Nullable String preset;
    private final SourceLocation location;

    private MockSettings(String type, List<AnswerSettings> answers, @Nullable String preset, SourceLocation location) {
        this.type = type;
        this.answers = answers;
        this.preset = preset;
        this.location = location;
    }

    static List<MockSettings> readAll(SettingsSection parent, @Nullable String preset) {
        List<MockSettings> mocks = new ArrayList<>();
        for (YamlNode.Entry type : parent.named("mocks", null)) {
            List<AnswerSettings> answers = new ArrayList<>();
            for (YamlNode item : type.value().asList()) {
                answers.add(AnswerSettings.read(parent.section(item, AnswerSettings.KEYS)));
            }
            mocks.add(new MockSettings(type.key(), List.copyOf(answers), preset, type.location()));
        }
        return mocks;
    }

    /** As written: a simple or a qualified name, perhaps with type arguments. */
    public String type() {
        return type;
    }

    public List<AnswerSettings> answers() {
        return answers;
    }

    /** The preset that holds these answers, if any. */
    public @Nullable String preset() {
        return preset;
    }

    public SourceLocation location() {
        return location;
    }
}
