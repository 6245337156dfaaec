package io.moduletest.settings;

import io.moduletest.settings.Node.Mapping;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.PropertyResolver;

/** The part of one YAML document, or of one property source, that lies under {@code module-test}. */
final class Document {

    private final Mapping root;

    private volatile @Nullable Reading last;

    /** A layer holds for every environment in which its placeholders have the same values. */
    private record Reading(Layer layer, Map<String, String> placeholders) {}

    Document(Mapping whole) {
        List<Node.Entry> ours = new ArrayList<>();
        for (Node.Entry entry : whole.entries()) {
            if (Layer.isOurs(entry.key())) {
                ours.add(entry);
            } else {
                checkNotMisspelt(entry);
            }
        }
        this.root = new Mapping(ours, whole.location());
    }

    private static void checkNotMisspelt(Node.Entry entry) {
        String[] parts = Names.relaxed(entry.key()).split("\\.", -1);
        if (Math.abs(parts[0].length() - Layer.RELAXED_ROOT.length()) > 2
                || Names.distance(parts[0], Layer.RELAXED_ROOT) > 2) {
            return;
        }
        boolean hasOurKey = parts.length > 1
                ? Layer.KEYS.find(parts[1]) != null
                : entry.value() instanceof Mapping children
                        && children.entries().stream().anyMatch(child -> Layer.KEYS.find(child.key()) != null);
        if (hasOurKey) {
            throw entry.location().error("Unknown key " + Names.quote(entry.key()) + ". Did you mean 'module-test'?");
        }
    }

    Layer read(PropertyResolver environment) {
        Reading reading = last;
        if (reading == null || !holdsIn(environment, reading)) {
            Map<String, String> placeholders = new HashMap<>();
            Layer layer = Layer.read(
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
