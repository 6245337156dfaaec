package io.moduletest;

import io.moduletest.settings.Settings;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.test.context.MergedContextConfiguration;

/**
 * All that a slice is built from.
 *
 * @param method the one test that the slice serves, or null if it serves a class
 */
record SliceSetup(
        TestClassSetup test,
        MergedContextConfiguration configuration,
        @Nullable Method method,
        EnvironmentTemplate environment,
        Settings settings,
        List<Class<?>> fakes,
        Blueprint blueprint) {

    /** For an environment to which the test has added properties of its own. */
    SliceSetup withSettingsFrom(ConfigurableEnvironment own) {
        Settings read = Settings.of(own, presets(test, method));
        return new SliceSetup(test, configuration, method, environment, read, read.fakes(test.loader()), blueprint);
    }

    private static List<String> presets(TestClassSetup test, @Nullable Method method) {
        List<String> presets = new ArrayList<>(method == null ? List.of() : ModuleSpec.presetsOn(method));
        presets.addAll(test.spec().presets());
        return presets;
    }

    static SliceSetup of(TestClassSetup test, MergedContextConfiguration configuration, @Nullable Method method) {
        List<String> presets = presets(test, method);
        EnvironmentTemplate environment = test.environment(configuration, Map.of());
        Settings settings = Settings.of(environment.prepared(), presets);
        if (!settings.presetProperties().isEmpty()) {
            environment = test.environment(configuration, settings.presetProperties());
            settings = Settings.of(environment.prepared(), presets);
        }
        return new SliceSetup(
                test,
                configuration,
                method,
                environment,
                settings,
                settings.fakes(test.loader()),
                test.blueprint(environment));
    }
}
