package io.moduletest.settings;

import io.moduletest.settings.yaml.SectionKeys;
import io.moduletest.settings.yaml.SettingsSection;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** What one document or preset says about one service. A null stands for a key that it does not set. */
record ServiceLayer(
        String name,
        @Nullable String preset,
        @Nullable List<String> urlProperties,
        @Nullable URI url,
        @Nullable Boolean passthrough,
        List<String> mappings,
        List<StubSettings> stubs,
        SourceLocation location) {

    static final SectionKeys KEYS =
            new SectionKeys("a service", "url-property", "url", "stubs", "mappings", "passthrough");

    static List<ServiceLayer> readAll(SettingsSection parent, @Nullable String preset) {
        List<ServiceLayer> services = new ArrayList<>();
        for (YamlNode.Entry entry : parent.named("http", KEYS)) {
            SettingsSection service = parent.section(entry.value(), KEYS);
            List<StubSettings> stubs = new ArrayList<>();
            for (YamlNode stub : service.node("stubs").asList()) {
                stubs.add(StubReader.read(service.section(stub, StubReader.KEYS), preset != null));
            }
            services.add(new ServiceLayer(
                    entry.key(),
                    preset,
                    urlProperties(service),
                    service.value("url", "an http or https URL such as https://api.example.com", ServiceLayer::url),
                    service.bool("passthrough"),
                    mappings(service),
                    List.copyOf(stubs),
                    entry.location()));
        }
        return services;
    }

    boolean hasAddress() {
        return url != null || urlProperties != null;
    }

    private static @Nullable List<String> urlProperties(SettingsSection service) {
        List<Scalar> names = service.texts("url-property");
        if (names == null) {
            return null;
        }
        for (Scalar name : names) {
            if (name.text().contains("://") || StringUtils.containsWhitespace(name.text())) {
                throw name.location()
                        .error("'url-property' takes the name of a property, such as payments.base-url, not "
                                + name.describe() + ". Write the name without ${ }, or give a URL as 'url'.");
            }
        }
        return names.stream().map(Scalar::text).distinct().toList();
    }

    private static @Nullable URI url(String text) {
        URI url = URI.create(text);
        boolean http = "http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme());
        return http && url.getHost() != null && url.getPort() <= 65_535 ? url : null;
    }

    private static List<String> mappings(SettingsSection service) {
        List<String> locations = new ArrayList<>();
        for (Scalar location : Objects.requireNonNullElse(service.texts("mappings"), List.<Scalar>of())) {
            if (!StubReader.localResource(location.text(), location.location()).exists()) {
                throw location.location()
                        .error("There are no mappings at " + location.describe() + "." + StubReader.WHERE_FILES_ARE);
            }
            locations.add(location.text());
        }
        return List.copyOf(locations);
    }
}
