package io.moduletest.settings.yaml;

import io.moduletest.settings.yaml.YamlNode.Scalar;
import org.apiguardian.api.API;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.scanner.Scanner;
import org.yaml.snakeyaml.scanner.ScannerImpl;

/** Measures a file as if its aliases were expanded, without expanding them, and stops it at the limits. */
@API(status = API.Status.INTERNAL)
public final class YamlLimits {

    private static final int MOST_LEVELS = 100;
    private static final int MOST_NODES = 1_000_000;
    private static final int MOST_CHARACTERS = 30_000_000;

    private long nodes;
    private long characters;
    private int level;
    private int deepest;

    record Size(long nodes, long characters, int levels) {}

    /** Refuses a long file by its tokens alone. Building a million nodes only to drop them would take twice the time. */
    static void checkAhead(String file, String text, LoaderOptions options) {
        if (text.length() <= MOST_NODES) {
            return;
        }
        WholeTextReader reader = new WholeTextReader(text, index -> {});
        Scanner scanner = new ScannerImpl(reader, options);
        int nodes = 0;
        int level = 0;
        try {
            while (nodes <= MOST_NODES && level <= MOST_LEVELS && scanner.checkToken()) {
                switch (scanner.getToken().getTokenId()) {
                    case Scalar, Alias -> nodes++;
                    case BlockMappingStart, BlockSequenceStart, FlowMappingStart, FlowSequenceStart -> {
                        nodes++;
                        level++;
                    }
                    case BlockEnd, FlowMappingEnd, FlowSequenceEnd -> level--;
                    default -> {}
                }
            }
        } catch (YAMLException | IllegalArgumentException ex) {
            // The parser will meet this mistake too, or an earlier one.
        }
        if (nodes > MOST_NODES) {
            throw tooMany(new SourceLocation(file, reader.getLine() + 1));
        }
    }

    void scalar(String text, SourceLocation at) {
        add(new Size(1, text.length(), 0), at);
    }

    void enterCollection(SourceLocation at) {
        add(new Size(1, 0, 1), at);
        level++;
    }

    void leaveCollection() {
        level--;
    }

    /** Begins to measure an anchored value. Give the result to {@link #since} at the value's end. */
    Size mark() {
        Size mark = new Size(nodes, characters, deepest);
        deepest = level;
        return mark;
    }

    Size since(Size mark) {
        Size size = new Size(nodes - mark.nodes(), characters - mark.characters(), deepest - level);
        deepest = Math.max(deepest, mark.levels());
        return size;
    }

    void add(Size size, SourceLocation at) {
        nodes += size.nodes();
        characters += size.characters();
        deepest = Math.max(deepest, level + size.levels());
        if (deepest > MOST_LEVELS) {
            throw tooDeep(at);
        }
        if (nodes > MOST_NODES) {
            throw tooMany(at);
        }
        if (characters > MOST_CHARACTERS) {
            throw at.error("The file has more than the limit of 30 million characters, with its aliases expanded.");
        }
    }

    /** For a dotted key, of which each part is a level. */
    public static void checkLevels(int levels, SourceLocation at) {
        if (levels > MOST_LEVELS) {
            throw tooDeep(at);
        }
    }

    private static IllegalStateException tooMany(SourceLocation at) {
        return at.error("The file has more than the limit of one million nodes, with its aliases expanded.");
    }

    private static IllegalStateException tooDeep(SourceLocation at) {
        return at.error("Values are nested deeper than the limit of 100 levels.");
    }
}
