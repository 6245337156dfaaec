package io.moduletest.settings.yaml;

import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;

/**
 * Builds trees from SnakeYAML's events. No constructor is involved, so no tag can create an object. Outside
 * {@code module-test} it accepts what Spring Boot accepts.
 */
@API(status = API.Status.INTERNAL)
public final class YamlParser {

    private static final String STANDARD = "tag:yaml.org,2002:";
    private static final Set<String> JSON_TAGS = Set.of("str", "int", "float", "bool", "null", "map", "seq");
    private static final Set<String> OTHER_TAGS = Set.of("binary", "timestamp", "set", "omap", "pairs", "merge");

    private final String file;
    private final String text;
    private final WholeTextReader reader;
    private final Parser parser;
    private final BootText bootText;
    private final YamlLimits limits = new YamlLimits();

    private final BootLimits bootLimits = new BootLimits();
    private final Map<String, Anchored> anchors = new HashMap<>();

    private SourceLocation location;
    private Mark end;
    private boolean ours;
    private boolean cutting;

    private record Anchored(YamlNode node, YamlLimits.Size size, boolean cut) {}

    public YamlParser(String file, String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        YamlLimits.checkAhead(file, text, options);
        this.file = file;
        this.text = text;
        this.bootText = new BootText(text);
        this.reader = new WholeTextReader(text, bootText::putSpace);
        this.parser = new ParserImpl(reader, options);
        this.location = new SourceLocation(file, 1);
        this.end = reader.getMark();
    }

    /** The root of each document. */
    public List<YamlNode> parse() {
        List<YamlNode> roots = new ArrayList<>();
        try {
            while (!parser.checkEvent(Event.ID.StreamEnd)) {
                if (next().is(Event.ID.DocumentStart)) {
                    bootLimits.addDocument(location);
                    anchors.clear();
                    roots.add(node(List.of()));
                }
            }
        } catch (MarkedYAMLException ex) {
            throw YamlErrors.of(ex, file, text);
        } catch (YAMLException | IllegalArgumentException ex) {
            throw new SourceLocation(file, reader.getLine() + 1).error("Invalid YAML: " + ex.getMessage(), ex);
        }
        bootLimits.check(roots, bootText.isWhole());
        return roots;
    }

    public byte[] bytesForBoot() {
        return bootText.bytes();
    }

    private Event next() {
        Event event = parser.getEvent();
        end = event.getEndMark();
        int line = event.getStartMark().getLine() + 1;
        if (line != location.line()) {
            location = new SourceLocation(file, line);
        }
        return event;
    }

    /** The path leads from the root, and is null where nothing below is to be cut for Boot. */
    private YamlNode node(@Nullable List<String> path) {
        NodeEvent event = (NodeEvent) next();
        if (event instanceof AliasEvent) {
            return alias(event.getAnchor());
        }
        if (event.getAnchor() == null) {
            return value(event, path);
        }
        anchors.remove(event.getAnchor());
        YamlLimits.Size mark = limits.mark();
        YamlNode node = value(event, path);
        anchors.put(event.getAnchor(), new Anchored(node, limits.since(mark), cutting));
        return node;
    }

    private YamlNode alias(String name) {
        Anchored anchored = anchors.get(name);
        if (anchored == null) {
            throw location.error(
                    "The alias " + ReportText.quote("*" + name) + " has no complete anchor before it in this"
                            + " document." + NameMatcher.suggestion(name, anchors.keySet()));
        }
        if (anchored.cut() && !cutting) {
            bootText.keepWhole();
        }
        limits.add(anchored.size(), location);
        bootLimits.addAlias(anchored.size().nodes(), cutting, location);
        return anchored.node();
    }

    private YamlNode value(NodeEvent event, @Nullable List<String> path) {
        if (event instanceof ScalarEvent scalar) {
            return scalar(scalar);
        }
        checkTag(((CollectionStartEvent) event).getTag());
        limits.enterCollection(location);
        YamlNode node = event.is(Event.ID.MappingStart) ? mapping(path) : sequence();
        limits.leaveCollection();
        next();
        return node;
    }

    private Scalar scalar(ScalarEvent event) {
        String tag = event.getTag();
        checkTag(tag);
        limits.scalar(event.getValue(), location);
        boolean isText = tag == null ? !event.isPlain() : tag.equals("!") || tag.equals(STANDARD + "str");
        return isText
                ? new Scalar(event.getValue(), YamlNode.Kind.TEXT, location)
                : Scalar.plain(event.getValue(), location);
    }

    private void checkTag(@Nullable String tag) {
        if (tag == null || tag.equals("!")) {
            return;
        }
        String name = tag.startsWith(STANDARD) ? tag.substring(STANDARD.length()) : "";
        if (!JSON_TAGS.contains(name) && (ours || !OTHER_TAGS.contains(name))) {
            throw location.error(
                    "The tag " + ReportText.quote(tag.replace(STANDARD, "!!")) + " is not supported: values"
                            + " are plain data. Remove the tag, or put the value in quotes if it is text.");
        }
    }

    private Sequence sequence() {
        SourceLocation start = location;
        List<YamlNode> items = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.SequenceEnd)) {
            items.add(node(null));
        }
        return new Sequence(List.copyOf(items), start);
    }

    private Mapping mapping(@Nullable List<String> path) {
        SourceLocation start = location;
        Map<String, YamlNode.Entry> entries = new LinkedHashMap<>();
        Set<String> merged = new HashSet<>();
        while (!parser.checkEvent(Event.ID.MappingEnd)) {
            boolean plain = parser.peekEvent() instanceof ScalarEvent event && event.isPlain();
            YamlNode keyNode = node(null);
            SourceLocation at = location;
            if (!(keyNode instanceof Scalar key)) {
                if (ours) {
                    throw at.error("A key must be text, not " + keyNode.describe() + ". Put it in quotes.");
                }
                node(null);
            } else if (plain && key.text().equals("<<")) {
                merge(node(null), at, entries, merged);
            } else {
                checkIndentation(key.text(), plain, at);
                YamlNode.Entry earlier =
                        entries.put(key.text(), new YamlNode.Entry(key.text(), child(path, key.text()), at));
                // To Boot, 1 and "1" are two keys.
                if (earlier != null && !merged.remove(key.text()) && (ours || !numeric(key))) {
                    throw SettingsSection.duplicate(key.text(), at, earlier.location());
                }
            }
        }
        return new Mapping(List.copyOf(entries.values()), start);
    }

    private static boolean numeric(Scalar key) {
        return Scalar.plain(key.text(), key.location()).kind() == YamlNode.Kind.NUMBER;
    }

    private static void merge(
            YamlNode sources, SourceLocation at, Map<String, YamlNode.Entry> entries, Set<String> merged) {
        for (YamlNode source : sources instanceof Sequence list ? list.items() : List.of(sources)) {
            if (!(source instanceof Mapping mapping)) {
                throw at.error("'<<' merges a mapping or a list of mappings, not " + source.describe() + ".");
            }
            for (YamlNode.Entry entry : mapping.entries()) {
                if (entries.putIfAbsent(entry.key(), entry) == null) {
                    merged.add(entry.key());
                }
            }
        }
    }

    /** Text pasted from a web page looks indented, but to YAML its keys would all be at the top level. */
    private static void checkIndentation(String key, boolean plain, SourceLocation at) {
        if (plain && !key.isEmpty() && (Character.isSpaceChar(key.charAt(0)) || key.charAt(0) == '\uFEFF')) {
            throw at.error(String.format(
                    "The line is indented with the invisible character U+%04X. Indent with plain spaces.",
                    (int) key.charAt(0)));
        }
    }

    private YamlNode child(@Nullable List<String> parent, String key) {
        if (parent == null || (parent.isEmpty() && !SectionKeys.isOurs(key))) {
            return node(null);
        }
        List<String> path = new ArrayList<>(parent);
        path.addAll(Arrays.asList(NameMatcher.relaxed(key).split("\\.", -1)));
        Event first = parser.peekEvent();
        YamlLimits.checkLevels(path.size(), location);
        boolean data = BootText.isData(path);
        ours = true;
        cutting = data;
        YamlNode node = node(data ? null : path);
        cutting = false;
        ours = !parent.isEmpty();
        // Boot 3 makes no property of {}, and a document is found through its properties.
        boolean empty = node instanceof Mapping mapping && mapping.entries().isEmpty();
        if (data || (empty && ((NodeEvent) first).getAnchor() == null)) {
            bootText.cut(first.getStartMark(), end);
        }
        return node;
    }
}
