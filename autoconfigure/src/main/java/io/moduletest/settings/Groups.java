package io.moduletest.settings;

import io.moduletest.settings.Node.Mapping;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers what is said about each key, so that {@code time.zone: UTC} and {@code time: {mode: real}} add up. */
final class Groups {

    private final Map<String, List<Node.Entry>> byKey = new LinkedHashMap<>();

    /** What follows the dot at the given index, if that is not negative, becomes a key one level down. */
    void add(String key, Node.Entry entry, int dot) {
        Node value = entry.value();
        if (dot >= 0) {
            Node.Entry below = new Node.Entry(entry.key().substring(dot + 1), value, entry.location());
            value = new Mapping(List.of(below), entry.location());
        }
        byKey.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(new Node.Entry(key, value, entry.location()));
    }

    Map<String, Node.Entry> merged() {
        Map<String, Node.Entry> merged = new LinkedHashMap<>();
        byKey.forEach((key, group) -> merged.put(key, group.size() == 1 ? group.get(0) : merge(group)));
        return merged;
    }

    private static Node.Entry merge(List<Node.Entry> group) {
        Node.Entry first = group.get(0);
        List<Node.Entry> entries = new ArrayList<>();
        for (int i = 0; i < group.size(); i++) {
            Node value = group.get(i).value();
            if (value instanceof Mapping mapping) {
                entries.addAll(mapping.entries());
            } else if (!value.isAbsent()) {
                throw Section.duplicate(first.key(), group.get(Math.max(i, 1)).location(), first.location());
            }
        }
        Node value = entries.isEmpty() ? first.value() : new Mapping(entries, first.location());
        return new Node.Entry(first.key(), value, first.location());
    }
}
