package io.moduletest.settings;

import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.springframework.core.env.ConfigurableEnvironment;

/** Everything under {@code module-test}. No key is read yet: these are the defaults. */
@API(status = API.Status.INTERNAL)
public final class Settings {

    private Settings() {}

    public static Settings of(ConfigurableEnvironment environment, List<String> presets) {
        return new Settings();
    }

    public Map<String, Object> presetProperties() {
        return Map.of();
    }

    public boolean verbose() {
        return false;
    }

    public boolean redirect() {
        return true;
    }

    public boolean blockUndeclaredHttp() {
        return true;
    }

    public TimeSettings time() {
        return new TimeSettings(true, null, ZoneId.systemDefault(), Duration.ofSeconds(10), 100_000, List.of());
    }

    public List<Class<?>> fakes(ClassLoader loader) {
        return List.of();
    }

    public List<ServiceSettings> services() {
        return List.of();
    }
}
