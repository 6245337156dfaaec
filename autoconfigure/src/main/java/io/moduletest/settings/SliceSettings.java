package io.moduletest.settings;

import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.support.ClassNames;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ReflectionUtils;

/** Everything under {@code module-test} as one test sees it: checked, merged and immutable. */
@API(status = API.Status.INTERNAL)
public final class SliceSettings {

    private final List<SettingsLayer> layers;
    private final List<PresetLayer> presets = new ArrayList<>();
    private final List<PresetLayer> activePresets = new ArrayList<>();
    private final TimeSettings time;
    private final List<ServiceSettings> services;

    private SliceSettings(List<SettingsLayer> layers, List<String> presetNames) {
        this.layers = layers;
        List<TimeLayer> times = new ArrayList<>();
        for (SettingsLayer layer : layers) {
            presets.addAll(layer.presets());
            times.add(layer.time());
        }
        for (String name : new LinkedHashSet<>(presetNames)) {
            activate(name);
        }
        this.time = TimeLayer.merge(times);
        ServiceMerger.checkKnown(collect(presets, PresetLayer::services, SettingsLayer::services));
        this.services = ServiceMerger.merge(collect(activePresets, PresetLayer::services, SettingsLayer::services));
    }

    /**
     * Reads the settings. A file is parsed and checked only the first time that it is seen.
     *
     * @param presets the one that wins comes first
     * @throws IllegalStateException for any mistake, with its file and line
     */
    public static SliceSettings of(ConfigurableEnvironment environment, List<String> presets) {
        return new SliceSettings(SettingsSources.layersOf(environment), presets);
    }

    private void activate(String name) {
        int before = activePresets.size();
        presets.stream().filter(preset -> preset.name().equals(name)).forEach(activePresets::add);
        if (activePresets.size() == before) {
            List<String> names = presets.stream().map(PresetLayer::name).toList();
            String files = presets.stream()
                    .map(preset -> preset.location().source())
                    .distinct()
                    .collect(Collectors.joining(", "));
            throw new IllegalStateException("Unknown preset " + ReportText.quote(name)
                    + (names.isEmpty()
                            ? ": there are none. Declare it under module-test.presets in application-test.yml."
                            : ": it is not under module-test.presets in " + files + "."
                                    + NameMatcher.suggestion(name, names)));
        }
    }

    private <T> List<T> collect(
            List<PresetLayer> chosen,
            Function<PresetLayer, List<T>> inPreset,
            Function<SettingsLayer, List<T>> inLayer) {
        List<T> all = new ArrayList<>();
        for (PresetLayer preset : chosen) {
            all.addAll(inPreset.apply(preset));
        }
        for (SettingsLayer layer : layers) {
            all.addAll(inLayer.apply(layer));
        }
        return all;
    }

    /** The properties of the active presets, flat, to be put in front of all others. */
    public Map<String, Object> presetProperties() {
        Map<String, Object> properties = new LinkedHashMap<>();
        for (PresetLayer preset : activePresets) {
            // As between property sources, a list replaces another as a whole.
            Set<String> taken = new HashSet<>();
            properties.keySet().forEach(name -> taken.add(withoutIndex(name)));
            preset.properties().forEach((name, value) -> {
                if (!taken.contains(withoutIndex(name))) {
                    properties.put(name, value);
                }
            });
        }
        return properties;
    }

    private static String withoutIndex(String property) {
        return NameMatcher.relaxed(property.replaceFirst("\\[[0-9]+].*", ""));
    }

    public boolean verbose() {
        return SettingsLayer.first(layers, SettingsLayer::verbose).orElse(false);
    }

    public boolean redirect() {
        return SettingsLayer.first(layers, SettingsLayer::redirect).orElse(true);
    }

    public boolean blockUndeclaredHttp() {
        return SettingsLayer.first(layers, SettingsLayer::blockUndeclaredHttp).orElse(true);
    }

    public boolean strictStubs() {
        return SettingsLayer.first(layers, SettingsLayer::strictStubs).orElse(false);
    }

    public boolean mockOptional() {
        return SettingsLayer.first(layers, SettingsLayer::mockOptional).orElse(false);
    }

    public TimeSettings time() {
        return time;
    }

    public List<Class<?>> fakes(ClassLoader loader) {
        Set<Class<?>> fakes = new LinkedHashSet<>();
        for (Scalar name : SettingsLayer.first(layers, SettingsLayer::fakes).orElse(List.of())) {
            Class<?> type = ClassNames.load(name.text(), loader);
            if (type == null) {
                throw name.location()
                        .error("Unknown class " + name.describe() + " in 'fakes'."
                                + ClassNames.suggestion(name.text(), loader));
            }
            if (Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type))
                    .noneMatch(method -> AnnotatedElementUtils.isAnnotated(method, Bean.class))) {
                throw name.location()
                        .error(type.getName() + " has no @Bean method. 'fakes' lists classes whose @Bean methods"
                                + " return the fakes, not the fakes themselves.");
            }
            fakes.add(type);
        }
        return List.copyOf(fakes);
    }

    public List<ServiceSettings> services() {
        return services;
    }

    /** The answers that are in force, with those that win first. */
    public List<MockSettings> mocks() {
        return collect(activePresets, PresetLayer::mocks, SettingsLayer::mocks);
    }

    /** All answers, with those of the presets that this test does not use. */
    public List<MockSettings> allMocks() {
        return collect(presets, PresetLayer::mocks, SettingsLayer::mocks);
    }

    /** The template of a fixture, merged over all documents. */
    public YamlNode fixture(String name) {
        YamlNode merged = null;
        for (int i = layers.size() - 1; i >= 0; i--) {
            YamlNode template = layers.get(i).fixtures().get(name);
            if (template != null) {
                merged = merged instanceof Mapping below && template instanceof Mapping above
                        ? below.overlaid(above)
                        : template;
            }
        }
        if (merged == null) {
            List<String> names = new ArrayList<>();
            layers.forEach(layer -> names.addAll(layer.fixtures().keySet()));
            throw new IllegalStateException("Unknown fixture " + ReportText.quote(name)
                    + ": it is not under module-test.fixtures." + NameMatcher.suggestion(name, names));
        }
        return merged;
    }
}
