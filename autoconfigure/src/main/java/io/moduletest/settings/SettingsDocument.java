package io.moduletest.settings;

import io.moduletest.settings.yaml.SectionKeys;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.PropertyResolver;

/** The part of one YAML document, or of one property source, that lies under {@code module-test}. */
final class SettingsDocument {

    private final Mapping root;

    private volatile @Nullable Reading last;

    /** A layer holds for every environment in which its placeholders have the same values. */
    private record Reading(SettingsLayer layer, Map<String, String> placeholders) {}

    SettingsDocument(Mapping whole) {
        List<YamlNode.Entry> ours = new ArrayList<>();
        for (YamlNode.Entry entry : whole.entries()) {
            if (SectionKeys.isOurs(entry.key())) {
                ours.add(entry);
            } else {
                checkNotMisspelt(entry);
            }
        }
        // Beside a section of ours, another key may hold what that section takes through an alias.
        if (ours.stream().allMatch(entry -> entry.value().isNull())) {
            whole.entries().forEach(SettingsDocument::checkNotMisplaced);
        }
        this.root = new Mapping(ours, whole.location());
    }

    /** A wrong indentation would else turn all that is declared into properties that nobody reads. */
    private static void checkNotMisplaced(YamlNode.Entry entry) {
        if (declares(entry)) {
            throw entry.location()
                    .error(ReportText.quote(entry.key()) + " is at the top level. Indent it under 'module-test:'.");
        }
        for (YamlNode.Entry child : childrenOf(entry.value())) {
            if (SectionKeys.isOurs(child.key())
                    && childrenOf(child.value()).stream().anyMatch(SettingsDocument::declares)) {
                throw child.location()
                        .error("'module-test' is indented under " + ReportText.quote(entry.key())
                                + ". Move it to the top level.");
            }
        }
    }

    /** Whether it has the form of our {@code mocks} or {@code http}, and not merely the name. */
    private static boolean declares(YamlNode.Entry section) {
        Stream<YamlNode> values = childrenOf(section.value()).stream().map(YamlNode.Entry::value);
        return switch (section.key()) {
            case "mocks" -> values.anyMatch(answers -> anyHas(answers, "call"));
            case "http" ->
                values.flatMap(service -> childrenOf(service).stream())
                        .anyMatch(key -> key.key().equals("stubs") && anyHas(key.value(), "request"));
            default -> false;
        };
    }

    private static boolean anyHas(YamlNode items, String key) {
        return items.asList().stream().anyMatch(item -> item instanceof Mapping mapping && mapping.indexOf(key) >= 0);
    }

    private static List<YamlNode.Entry> childrenOf(YamlNode node) {
        return node instanceof Mapping mapping ? mapping.entries() : List.of();
    }

    private static void checkNotMisspelt(YamlNode.Entry entry) {
        String[] parts = NameMatcher.relaxed(entry.key()).split("\\.", -1);
        if (Math.abs(parts[0].length() - SectionKeys.RELAXED_ROOT.length()) > 2
                || NameMatcher.distance(parts[0], SectionKeys.RELAXED_ROOT) > 2) {
            return;
        }
        boolean hasOurKey = parts.length > 1
                ? SettingsLayer.KEYS.find(parts[1]) != null
                : entry.value() instanceof Mapping children
                        && children.entries().stream().anyMatch(child -> SettingsLayer.KEYS.find(child.key()) != null);
        if (hasOurKey) {
            throw entry.location()
                    .error("Unknown key " + ReportText.quote(entry.key()) + ". Did you mean 'module-test'?");
        }
    }

    SettingsLayer read(PropertyResolver environment) {
        Reading reading = last;
        if (reading == null || !holdsIn(environment, reading)) {
            Map<String, String> placeholders = new HashMap<>();
            SettingsLayer layer = SettingsLayer.read(
                    root, text -> placeholders.computeIfAbsent(text, environment::resolveRequiredPlaceholders));
            reading = new Reading(layer, placeholders);
            last = reading;
        }
        return reading.layer();
    }

    private static boolean holdsIn(PropertyResolver environment, Reading reading) {
        for (Map.Entry<String, String> placeholder : reading.placeholders().entrySet()) {
            if (!environment.resolvePlaceholders(placeholder.getKey()).equals(placeholder.getValue())) {
                return false;
            }
        }
        return true;
    }
}
