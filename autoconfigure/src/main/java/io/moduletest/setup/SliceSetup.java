package io.moduletest.setup;

import io.moduletest.settings.SliceSettings;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.test.context.MergedContextConfiguration;

/**
 * All that a slice is built from.
 *
 * @param method the one test that the slice serves, or null if it serves a class
 */
@API(status = API.Status.INTERNAL)
public record SliceSetup(
        TestClassSetup test,
        MergedContextConfiguration configuration,
        @Nullable Method method,
        EnvironmentTemplate environment,
        SliceSettings settings,
        List<Class<?>> fakes) {

    /** For an environment to which the test has added properties of its own. */
    public SliceSetup withSettingsFrom(ConfigurableEnvironment own) {
        SliceSettings read = SliceSettings.of(own, presets(test, method));
        return new SliceSetup(test, configuration, method, environment, read, read.fakes(test.loader()));
    }

    private static List<String> presets(TestClassSetup test, @Nullable Method method) {
        List<String> presets = new ArrayList<>(method == null ? List.of() : ModuleSpec.presetsOn(method));
        presets.addAll(test.spec().presets());
        return presets;
    }

    public static SliceSetup of(
            TestClassSetup test, MergedContextConfiguration configuration, @Nullable Method method) {
        List<String> presets = presets(test, method);
        EnvironmentTemplate environment = test.environment(configuration, Map.of());
        SliceSettings settings = SliceSettings.of(environment.prepared(), presets);
        if (!settings.presetProperties().isEmpty()) {
            environment = test.environment(configuration, settings.presetProperties());
            settings = SliceSettings.of(environment.prepared(), presets);
        }
        return new SliceSetup(test, configuration, method, environment, settings, settings.fakes(test.loader()));
    }
}
