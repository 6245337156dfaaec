package io.moduletest.settings;

import io.moduletest.settings.Node.Mapping;
import io.moduletest.settings.Node.Scalar;
import io.moduletest.settings.Node.Sequence;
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
        Location location) {

    static final Keys KEYS = new Keys("a preset", "mocks", "http", "properties");

    static List<PresetLayer> readAll(Section root) {
        List<PresetLayer> presets = new ArrayList<>();
        for (Node.Entry entry : root.named("presets", KEYS)) {
            Section preset = root.section(entry.value(), KEYS);
            Map<String, Object> properties = new LinkedHashMap<>();
            for (Node.Entry property : Section.entriesOf(preset.node("properties"), "'name: value' properties")) {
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

    private static void flatten(String name, Node value, Map<String, Object> properties) {
        if (value instanceof Mapping mapping && !mapping.entries().isEmpty()) {
            for (Node.Entry entry : mapping.entries()) {
                flatten(name + (entry.key().startsWith("[") ? "" : ".") + entry.key(), entry.value(), properties);
            }
        } else if (value instanceof Sequence list && !list.items().isEmpty()) {
            for (int i = 0; i < list.items().size(); i++) {
                flatten(name + "[" + i + "]", list.items().get(i), properties);
            }
        } else {
            String relaxed = Names.relaxed(name);
            if (relaxed.startsWith("spring.profiles.") || relaxed.startsWith("spring.config.")) {
                throw value.location()
                        .error("A preset cannot set " + Names.quote(name) + ": the files and profiles are chosen"
                                + " before presets are read. Use @ActiveProfiles or @ModuleTest(properties = ...).");
            }
            String text = value instanceof Scalar scalar && !value.isNull() ? scalar.text() : "";
            if (properties.put(name, text) != null) {
                throw value.location().error("Duplicate key " + Names.quote(name) + " in the preset's properties.");
            }
        }
    }
}
