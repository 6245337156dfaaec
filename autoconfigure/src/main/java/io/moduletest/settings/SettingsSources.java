package io.moduletest.settings;

import io.moduletest.settings.yaml.SectionKeys;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.OriginTrackedResource;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertyResolver;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.Resource;

/**
 * Finds what each property source says under {@code module-test}. Spring Boot has already chosen the files and
 * documents and put them in order; the origin of a property leads from there back to its document.
 */
final class SettingsSources {

    /** What can be asked of a source that cannot list its names. */
    private static final List<String> FIXED_KEYS = List.of(
            "verbose",
            "redirect",
            "block-undeclared-http",
            "strict-stubs",
            "mock-optional",
            "fakes",
            "time.mode",
            "time.start",
            "time.zone",
            "time.timeout",
            "time.max-tasks",
            "time.packages");

    private final PropertyResolver environment;
    private final List<SettingsLayer> layers = new ArrayList<>();

    private SettingsSources(PropertyResolver environment) {
        this.environment = environment;
    }

    /** The layer that wins comes first. */
    static List<SettingsLayer> layersOf(ConfigurableEnvironment environment) {
        SettingsSources sources = new SettingsSources(environment);
        for (PropertySource<?> source : environment.getPropertySources()) {
            sources.add(source);
        }
        return sources.layers;
    }

    private void add(PropertySource<?> source) {
        if (source instanceof CompositePropertySource composite) {
            composite.getPropertySources().forEach(this::add);
            return;
        }
        List<String> names = namesIn(source);
        if (names.isEmpty()) {
            return;
        }
        // Not every property has an origin: that of an empty mapping has none.
        SettingsDocument document = null;
        for (int i = 0; document == null && i < names.size(); i++) {
            document = yamlDocument(source, names.get(i));
        }
        if (document == null) {
            FlatProperties properties = new FlatProperties(source instanceof SystemEnvironmentPropertySource);
            for (String name : names) {
                properties.add(name, source.getProperty(name), locationOf(source, name));
            }
            document = new SettingsDocument(properties.toTree());
        }
        layers.add(document.read(environment));
    }

    private static List<String> namesIn(PropertySource<?> source) {
        List<String> names = new ArrayList<>();
        if (source instanceof EnumerablePropertySource<?> enumerable) {

            for (String name : enumerable.getPropertyNames()) {
                if (name.regionMatches(true, 0, "module", 0, 6) && isOurs(name, source)) {
                    names.add(name);
                }
            }
        } else if (!(source instanceof PropertySource.StubPropertySource)
                && !ConfigurationPropertySources.isAttachedConfigurationPropertySource(source)) {
            for (String key : FIXED_KEYS) {
                if (source.containsProperty("module-test." + key)) {
                    names.add("module-test." + key);
                }
            }
        }
        return names;
    }

    private static boolean isOurs(String name, PropertySource<?> source) {
        if (source instanceof SystemEnvironmentPropertySource) {
            return FlatProperties.isOurVariable(name);
        }
        if (!source.getName().equals(StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME)) {
            return SectionKeys.isOurs(name);
        }
        // Build tools pass their own properties on, such as -Dmodule-test.version. A near miss is still a typo.
        String[] parts = name.split("[.\\[]", 3);
        return SectionKeys.isOurs(name)
                && parts.length > 1
                && NameMatcher.nearest(parts[1], SettingsLayer.KEYS.names()) != null;
    }

    private static @Nullable SettingsDocument yamlDocument(PropertySource<?> source, String name) {
        if (!(OriginLookup.getOrigin(source, name) instanceof TextResourceOrigin origin)) {
            return null;
        }
        Resource resource = origin.getResource();
        while (resource instanceof OriginTrackedResource tracked) {
            resource = tracked.getResource();
        }
        TextResourceOrigin.Location place = origin.getLocation();
        if (resource == null || place == null) {
            return null;
        }
        if (resource instanceof YamlResource checked) {
            return checked.file().documentAt(place.getLine() + 1);
        }
        // Boot finds the files of a wildcard location by itself, and a file with no extension has a hint.
        boolean yaml = YamlFile.isYaml(resource.getFilename())
                || source.getName().contains("yml]")
                || source.getName().contains("yaml]");
        return yaml ? YamlFile.of(resource).documentAt(place.getLine() + 1) : null;
    }

    private static SourceLocation locationOf(PropertySource<?> source, String name) {
        if (OriginLookup.getOrigin(source, name) instanceof TextResourceOrigin origin) {
            Resource resource = origin.getResource();
            TextResourceOrigin.Location place = origin.getLocation();
            String file = resource == null ? null : resource.getFilename();
            if (file != null && place != null) {
                return new SourceLocation(file, place.getLine() + 1);
            }
        }
        return new SourceLocation("Property " + ReportText.quote(name), 0);
    }
}
