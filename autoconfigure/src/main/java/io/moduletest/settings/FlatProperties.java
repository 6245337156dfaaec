package io.moduletest.settings;

import io.moduletest.settings.yaml.SectionKeys;
import io.moduletest.settings.yaml.SettingsSection;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlLimits;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Builds a tree from flat properties, so that they are read and checked just as YAML is. */
final class FlatProperties {

    private static final Pattern PART = Pattern.compile("\\[[^]]*]|[^.\\[]+");
    private static final Pattern INDEX = Pattern.compile("\\[[0-9]{1,9}]");
    private static final Pattern SEVERAL_WORDS = Pattern.compile(
            "module_test|block_undeclared_http|strict_stubs|mock_optional|max_tasks|url_property|body_file");

    private final boolean variables;
    private final Branch root = new Branch(new SourceLocation("Properties", 0));

    /** Environment variables are spelt as in {@code MODULE_TEST_TIME_MAX_TASKS} or {@code MODULETEST_FAKES_0}. */
    FlatProperties(boolean variables) {
        this.variables = variables;
    }

    /** A variable such as {@code MODULE_TEST_HOME} belongs to somebody else. */
    static boolean isOurVariable(String name) {
        List<String> path = pathOf(dotted(name));
        return path.size() > 1 && SectionKeys.isOurs(path.get(0)) && SettingsLayer.KEYS.find(path.get(1)) != null;
    }

    void add(String name, @Nullable Object value, SourceLocation location) {
        List<String> path = pathOf(variables ? dotted(name) : name);
        YamlLimits.checkLevels(path.size(), location);
        Branch branch = root;
        for (String part : path) {
            branch = branch.children.computeIfAbsent(part, key -> new Branch(location));
        }
        branch.text = value instanceof Collection<?> items
                ? StringUtils.collectionToCommaDelimitedString(items)
                : Objects.toString(value, "");
    }

    Mapping toTree() {
        return root.toMapping();
    }

    private static String dotted(String variable) {
        return SEVERAL_WORDS
                .matcher(variable.toLowerCase(Locale.ROOT))
                .replaceAll(words -> words.group().replace('_', '-'))
                .replaceAll("_([0-9]+)(?=_|$)", "[$1]")
                .replace('_', '.');
    }

    private static List<String> pathOf(String name) {
        List<String> path = new ArrayList<>();
        Matcher parts = PART.matcher(name);
        while (parts.find()) {
            String part = parts.group();
            int last = path.size() - 1;
            boolean afterType = (last == 2 || (last == 4 && path.get(1).equals("presets")))
                    && path.get(last - 1).equals("mocks");
            if (afterType && !part.startsWith("[")) {
                // A qualified type name runs up to the index of its entry.
                path.set(last, path.get(last) + "." + part);
            } else {
                path.add(INDEX.matcher(part).matches() ? part : SettingsSection.withoutBrackets(part));
            }
        }
        return path;
    }

    private static final class Branch {

        private final SourceLocation location;
        private final Map<String, Branch> children = new LinkedHashMap<>();
        private String text = "";

        Branch(SourceLocation location) {
            this.location = location;
        }

        YamlNode toNode() {
            if (children.isEmpty()) {
                return Scalar.plain(text, location);
            }
            if (!text.isEmpty()) {
                throw location.error("The property has both a value and properties below it. Remove one of them.");
            }
            if (!children.keySet().stream().allMatch(INDEX.asMatchPredicate())) {
                return toMapping();
            }
            List<YamlNode> items = new ArrayList<>();
            for (int i = 0; i < children.size(); i++) {
                Branch item = children.get("[" + i + "]");
                if (item == null) {
                    throw location.error("The list has no item [" + i + "]. Number its items from 0, with no gaps.");
                }
                items.add(item.toNode());
            }
            return new Sequence(items, location);
        }

        Mapping toMapping() {
            List<YamlNode.Entry> entries = new ArrayList<>();
            children.forEach((key, child) -> entries.add(new YamlNode.Entry(key, child.toNode(), child.location)));
            return new Mapping(entries, location);
        }
    }
}
