package io.moduletest.settings;

import io.moduletest.settings.yaml.SectionKeys;
import io.moduletest.settings.yaml.SettingsSection;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What one document says about one preset. */
record PresetLayer(
        String name,
        Map<String, Object> properties,
        List<MockSettings> mocks,
        List<ServiceLayer> services,
        SourceLocation location) {

    static final SectionKeys KEYS = new SectionKeys("a preset", "mocks", "http", "properties");

    static List<PresetLayer> readAll(SettingsSection root) {
        List<PresetLayer> presets = new ArrayList<>();
        for (YamlNode.Entry entry : root.named("presets", KEYS)) {
            SettingsSection preset = root.section(entry.value(), KEYS);
            Map<String, Object> properties = new LinkedHashMap<>();
            for (YamlNode.Entry property :
                    SettingsSection.entriesOf(preset.node("properties"), "'name: value' properties")) {
                flatten(property.key(), property.value(), properties);
            }
            presets.add(new PresetLayer(
                    entry.key(),
                    properties,
                    MockSettings.readAll(preset, entry.key()),
                    ServiceLayer.readAll(preset, entry.key()),
                    entry.location()));
        }
        return presets;
    }

    private static void flatten(String name, YamlNode value, Map<String, Object> properties) {
        if (value instanceof Mapping mapping && !mapping.entries().isEmpty()) {
            for (YamlNode.Entry entry : mapping.entries()) {
                flatten(name + (entry.key().startsWith("[") ? "" : ".") + entry.key(), entry.value(), properties);
            }
        } else if (value instanceof Sequence list && !list.items().isEmpty()) {
            for (int i = 0; i < list.items().size(); i++) {
                flatten(name + "[" + i + "]", list.items().get(i), properties);
            }
        } else {
            String relaxed = NameMatcher.relaxed(name);
            if (relaxed.startsWith("spring.profiles.") || relaxed.startsWith("spring.config.")) {
                throw value.location()
                        .error("A preset cannot set " + ReportText.quote(name) + ": the files and profiles are chosen"
                                + " before presets are read. Use @ActiveProfiles or @ModuleTest(properties = ...).");
            }
            String text = value instanceof Scalar scalar && !value.isNull() ? scalar.text() : "";
            if (properties.put(name, text) != null) {
                throw value.location()
                        .error("Duplicate key " + ReportText.quote(name) + " in the preset's properties.");
            }
        }
    }
}
