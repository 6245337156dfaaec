package io.moduletest.settings;

import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.settings.yaml.YamlParser;
import io.moduletest.settings.yaml.YamlText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.StringUtils;

/** A parsed configuration file. Each is parsed once in a run, or again when its content changes. */
final class YamlFile {

    // Guarded by itself. Its entries give way when memory runs short.
    private static final Map<String, YamlFile> PARSED = new ConcurrentReferenceHashMap<>();

    private final byte[] content;
    private final byte[] contentForBoot;
    private final TreeMap<Integer, SettingsDocument> documentsByFirstLine = new TreeMap<>();

    private YamlFile(String name, byte[] content) {
        YamlParser parser = new YamlParser(name, YamlText.decode(content, name));
        for (YamlNode root : parser.parse()) {
            if (root instanceof Mapping mapping) {
                documentsByFirstLine.put(root.location().line(), new SettingsDocument(mapping));
            }
        }
        this.content = content;
        this.contentForBoot = parser.bytesForBoot();
    }

    static YamlFile of(Resource resource) {
        String name = Objects.requireNonNullElse(resource.getFilename(), resource.getDescription());
        byte[] content;
        try (InputStream in = resource.getInputStream()) {
            content = in.readNBytes(YamlText.MOST_BYTES + 1);
        } catch (IOException ex) {
            throw new SourceLocation(name, 0).error("Cannot read the file: " + ex.getMessage(), ex);
        }
        synchronized (PARSED) {
            YamlFile file = PARSED.get(resource.getDescription());
            if (file == null || !Arrays.equals(file.content, content)) {
                file = new YamlFile(name, content);
                PARSED.put(resource.getDescription(), file);
            }
            return file;
        }
    }

    static boolean isYaml(@Nullable String filename) {
        return StringUtils.endsWithIgnoreCase(filename, ".yml") || StringUtils.endsWithIgnoreCase(filename, ".yaml");
    }

    InputStream openForBoot() {
        return new ByteArrayInputStream(contentForBoot);
    }

    @Nullable
    SettingsDocument documentAt(int line) {
        Map.Entry<Integer, SettingsDocument> entry = documentsByFirstLine.floorEntry(line);
        return entry == null ? null : entry.getValue();
    }
}
