package io.moduletest.mocks;

import io.moduletest.settings.SliceSettings;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Given;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import io.moduletest.support.ReportText;
import io.moduletest.values.GenericType;
import io.moduletest.values.LocalZone;
import io.moduletest.values.ValueConverter;
import io.moduletest.values.ValueMismatch;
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
    private static final SourceLocation OVERRIDES = new SourceLocation("The overrides", 0);

    private final SliceSettings settings;
    private final Map<String, Integer> counts = new ConcurrentHashMap<>();

    TemplateFixtures(SliceSettings settings) {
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
        YamlNode template = settings.fixture(name);
        int before = counts.merge(name, count, Integer::sum) - count;
        List<T> objects = new ArrayList<>();
        for (int n = before + 1; n <= before + count; n++) {
            try {
                YamlNode value = numbered(template, Integer.toString(n));
                for (Map.Entry<String, ?> override : overrides.entrySet()) {
                    value = overridden(value, override.getKey(), toNode(override.getValue(), n));
                }
                YamlNode complete = value;
                objects.add((T) Objects.requireNonNull(LocalZone.during(
                        settings.time().zone(), () -> ValueConverter.LENIENT.convert(complete, GenericType.of(type)))));
            } catch (ValueMismatch misfit) {
                throw misfit.within("the fixture " + ReportText.quote(name) + " at " + template.location())
                        .toError();
            }
        }
        return objects;
    }

    private static YamlNode numbered(YamlNode node, String n) {
        if (node instanceof Scalar scalar && scalar.text().contains(NUMBER)) {
            YamlNode.Kind kind = scalar.text().equals(NUMBER) ? YamlNode.Kind.NUMBER : YamlNode.Kind.TEXT;
            return new Scalar(scalar.text().replace(NUMBER, n), kind, node.location());
        }
        if (node instanceof Sequence list) {
            return new Sequence(
                    list.items().stream().map(item -> numbered(item, n)).toList(), node.location());
        }
        if (node instanceof Mapping mapping) {
            List<YamlNode.Entry> entries = mapping.entries().stream()
                    .map(e -> new YamlNode.Entry(e.key().replace(NUMBER, n), numbered(e.value(), n), e.location()))
                    .toList();
            return new Mapping(entries, node.location());
        }
        return node;
    }

    private static YamlNode overridden(YamlNode template, String key, YamlNode value) {
        if (!(template instanceof Mapping mapping)) {
            throw new ValueMismatch(
                    template.location(), "Only a mapping has keys to override, not " + template.describe() + ".");
        }
        int dot = key.indexOf('.');
        int parent = dot < 0 || mapping.indexOf(key) >= 0 ? -1 : mapping.indexOf(key.substring(0, dot));
        YamlNode.Entry entry = parent < 0
                ? new YamlNode.Entry(key, value, OVERRIDES)
                : new YamlNode.Entry(
                        key.substring(0, dot),
                        overridden(mapping.entries().get(parent).value(), key.substring(dot + 1), value),
                        OVERRIDES);
        return mapping.overlaid(new Mapping(List.of(entry), OVERRIDES));
    }

    private static YamlNode toNode(@Nullable Object value, int n) {
        if (value instanceof IntFunction<?> function) {
            return toNode(function.apply(n), n);
        }
        if (value instanceof String text) {
            return numbered(new Scalar(text, YamlNode.Kind.TEXT, OVERRIDES), Integer.toString(n));
        }
        if (value instanceof Collection<?> items) {
            return new Sequence(items.stream().map(item -> toNode(item, n)).toList(), OVERRIDES);
        }
        if (value instanceof Map<?, ?> map && map.keySet().stream().allMatch(String.class::isInstance)) {
            List<YamlNode.Entry> entries = new ArrayList<>();
            map.forEach((key, item) -> entries.add(new YamlNode.Entry((String) key, toNode(item, n), OVERRIDES)));
            return new Mapping(entries, OVERRIDES);
        }
        return Given.of(value, OVERRIDES);
    }
}
