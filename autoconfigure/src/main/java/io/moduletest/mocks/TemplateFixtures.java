package io.moduletest.mocks;

import io.moduletest.settings.Location;
import io.moduletest.settings.Names;
import io.moduletest.settings.Node;
import io.moduletest.settings.Node.Given;
import io.moduletest.settings.Node.Mapping;
import io.moduletest.settings.Node.Scalar;
import io.moduletest.settings.Node.Sequence;
import io.moduletest.settings.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Fills in the templates under {@code fixtures}, and counts for one test. */
final class TemplateFixtures implements Fixtures {

    private static final String NUMBER = "${n}";
    private static final Location OVERRIDES = new Location("The overrides", 0);

    private final Settings settings;
    private final Map<String, Integer> counts = new ConcurrentHashMap<>();

    TemplateFixtures(Settings settings) {
        this.settings = settings;
    }

    void reset() {
        counts.clear();
    }

    @Override
    public <T> T create(String name, Class<T> type) {
        return create(name, type, Map.of());
    }

    @Override
    public <T> T create(String name, Class<T> type, Map<String, ?> overrides) {
        return list(name, type, 1, overrides).get(0);
    }

    @Override
    public <T> List<T> list(String name, Class<T> type, int count) {
        return list(name, type, count, Map.of());
    }

    @Override
    @SuppressWarnings("unchecked") // Class.cast would refuse a primitive's wrapper.
    public <T> List<T> list(String name, Class<T> type, int count, Map<String, ?> overrides) {
        if (count < 0) {
            throw new IllegalArgumentException("The count must not be negative, but is " + count);
        }
        Node template = settings.fixture(name);
        int before = counts.merge(name, count, Integer::sum) - count;
        List<T> objects = new ArrayList<>();
        for (int n = before + 1; n <= before + count; n++) {
            try {
                Node value = numbered(template, Integer.toString(n));
                for (Map.Entry<String, ?> override : overrides.entrySet()) {
                    value = overridden(value, override.getKey(), toNode(override.getValue(), n));
                }
                objects.add((T) Objects.requireNonNull(Values.LENIENT.convert(value, GenericType.of(type))));
            } catch (Misfit misfit) {
                throw misfit.within("the fixture " + Names.quote(name) + " at " + template.location())
                        .toError();
            }
        }
        return objects;
    }

    private static Node numbered(Node node, String n) {
        if (node instanceof Scalar scalar && scalar.text().contains(NUMBER)) {
            Node.Kind kind = scalar.text().equals(NUMBER) ? Node.Kind.NUMBER : Node.Kind.TEXT;
            return new Scalar(scalar.text().replace(NUMBER, n), kind, node.location());
        }
        if (node instanceof Sequence list) {
            return new Sequence(
                    list.items().stream().map(item -> numbered(item, n)).toList(), node.location());
        }
        if (node instanceof Mapping mapping) {
            List<Node.Entry> entries = mapping.entries().stream()
                    .map(e -> new Node.Entry(e.key().replace(NUMBER, n), numbered(e.value(), n), e.location()))
                    .toList();
            return new Mapping(entries, node.location());
        }
        return node;
    }

    private static Node overridden(Node template, String key, Node value) {
        if (!(template instanceof Mapping mapping)) {
            throw new Misfit(
                    template.location(), "Only a mapping has keys to override, not " + template.describe() + ".");
        }
        int dot = key.indexOf('.');
        int parent = dot < 0 || mapping.indexOf(key) >= 0 ? -1 : mapping.indexOf(key.substring(0, dot));
        Node.Entry entry = parent < 0
                ? new Node.Entry(key, value, OVERRIDES)
                : new Node.Entry(
                        key.substring(0, dot),
                        overridden(mapping.entries().get(parent).value(), key.substring(dot + 1), value),
                        OVERRIDES);
        return mapping.overlaid(new Mapping(List.of(entry), OVERRIDES));
    }

    private static Node toNode(@Nullable Object value, int n) {
        if (value instanceof IntFunction<?> function) {
            return toNode(function.apply(n), n);
        }
        if (value instanceof String text) {
            return numbered(new Scalar(text, Node.Kind.TEXT, OVERRIDES), Integer.toString(n));
        }
        if (value instanceof Collection<?> items) {
            return new Sequence(items.stream().map(item -> toNode(item, n)).toList(), OVERRIDES);
        }
        if (value instanceof Map<?, ?> map && map.keySet().stream().allMatch(String.class::isInstance)) {
            List<Node.Entry> entries = new ArrayList<>();
            map.forEach((key, item) -> entries.add(new Node.Entry((String) key, toNode(item, n), OVERRIDES)));
            return new Mapping(entries, OVERRIDES);
        }
        return Given.of(value, OVERRIDES);
    }
}
