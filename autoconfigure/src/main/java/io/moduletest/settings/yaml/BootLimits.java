package io.moduletest.settings.yaml;

import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The limits on the part of a file that Spring Boot's loader gets. It makes a property of each value, named by the whole
 * path to it, and compares each document with all others. So it is overwhelmed long before our own reader is.
 */
final class BootLimits {

    private static final int MOST_DOCUMENTS = 1_000;

    private static final int MOST_ALIASED_NODES = 100_000;

    private static final int MOST_NAME_CHARACTERS = 20_000_000;

    private int documents;

    private long aliased;

    private long aliasedOutsideData;

    private long nameCharacters;

    /** Where the aliases pass the limit if the data under {@code module-test} counts too. */
    private @Nullable SourceLocation excess;

    void addDocument(SourceLocation at) {
        if (++documents > MOST_DOCUMENTS) {
            throw at.error("The file has more than the limit of 1,000 documents.");
        }
    }

    void addAlias(long nodes, boolean inData, SourceLocation at) {
        aliased += nodes;
        aliasedOutsideData += inData ? 0 : nodes;
        if (excess == null && aliased > MOST_ALIASED_NODES) {
            excess = at;
        }
    }

    /** {@code whole} says that Boot gets the data under {@code module-test} as well. */
    void check(List<YamlNode> roots, boolean whole) {
        if (excess != null && (whole || aliasedOutsideData > MOST_ALIASED_NODES)) {
            throw excess.error(
                    "Aliases add more than the limit of 100,000 nodes to the properties that Spring Boot reads.");
        }
        for (YamlNode root : roots) {
            if (root instanceof Mapping mapping) {
                mapping.entries().stream()
                        .filter(entry -> whole || !SectionKeys.isOurs(entry.key()))
                        .forEach(entry -> addNames(entry.value(), entry.key().length()));
            } else {
                addNames(root, 0);
            }
        }
    }

    private void addNames(YamlNode node, long length) {
        if (node instanceof Mapping mapping) {
            mapping.entries()
                    .forEach(entry ->
                            addNames(entry.value(), length + 1 + entry.key().length()));
        } else if (node instanceof Sequence list) {
            list.items().forEach(item -> addNames(item, length + "[0]".length()));
        }
        nameCharacters += length;
        if (nameCharacters > MOST_NAME_CHARACTERS) {
            throw node.location()
                    .error("The names of the file's properties have more than the limit of 20 million characters.");
        }
    }
}
