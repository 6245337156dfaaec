package io.moduletest.settings.yaml;

import io.moduletest.settings.yaml.YamlNode.Mapping;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers what is said about each key, so that {@code time.zone: UTC} and {@code time: {mode: real}} add up. */
final class EntryGroups {

    private final Map<String, List<YamlNode.Entry>> byKey = new LinkedHashMap<>();

    /** What follows the dot at the given index, if that is not negative, becomes a key one level down. */
    void add(String key, YamlNode.Entry entry, int dot) {
        YamlNode value = entry.value();
        if (dot >= 0) {
            YamlNode.Entry below = new YamlNode.Entry(entry.key().substring(dot + 1), value, entry.location());
            value = new Mapping(List.of(below), entry.location());
        }
        byKey.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(new YamlNode.Entry(key, value, entry.location()));
    }

    Map<String, YamlNode.Entry> merged() {
        Map<String, YamlNode.Entry> merged = new LinkedHashMap<>();
        byKey.forEach((key, group) -> merged.put(key, group.size() == 1 ? group.get(0) : merge(group)));
        return merged;
    }

    private static YamlNode.Entry merge(List<YamlNode.Entry> group) {
        YamlNode.Entry first = group.get(0);
        List<YamlNode.Entry> entries = new ArrayList<>();
        for (int i = 0; i < group.size(); i++) {
            YamlNode value = group.get(i).value();
            if (value instanceof Mapping mapping) {
                entries.addAll(mapping.entries());
            } else if (!value.isAbsent()) {
                throw SettingsSection.duplicate(
                        first.key(), group.get(Math.max(i, 1)).location(), first.location());
            }
        }
        YamlNode value = entries.isEmpty() ? first.value() : new Mapping(entries, first.location());
        return new YamlNode.Entry(first.key(), value, first.location());
    }
}
