package io.moduletest.settings;

import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Merges the layers of each service, and checks what only the whole can show. */
final class ServiceMerger {

    private ServiceMerger() {}

    /** The layers come with the one that wins first. */
    static List<ServiceSettings> merge(List<ServiceLayer> layers) {
        Map<String, List<ServiceLayer>> byName = new LinkedHashMap<>();
        for (ServiceLayer layer : layers) {
            // An environment variable cannot spell a name as the file does.
            byName.computeIfAbsent(NameMatcher.relaxed(layer.name()), name -> new ArrayList<>())
                    .add(layer);
        }
        List<ServiceSettings> services = new ArrayList<>();
        Map<String, ServiceSettings> owners = new HashMap<>();
        for (List<ServiceLayer> group : byName.values()) {
            ServiceSettings service = mergeOne(group);
            if (service.url() != null) {
                claim("the origin " + originOf(service.url()), service, owners);
            }
            for (String property : service.urlProperties()) {
                claim("the url-property " + ReportText.quote(property), service, owners);
            }
            services.add(service);
        }
        return List.copyOf(services);
    }

    /** A preset, or a single property, that misspells the name of a service would otherwise reach no client. */
    static void checkKnown(List<ServiceLayer> all) {
        Map<String, String> known = new HashMap<>();
        for (ServiceLayer layer : all) {
            boolean declares = layer.preset() == null && layer.passthrough() == null;
            if (declares || layer.hasAddress()) {
                known.put(NameMatcher.relaxed(layer.name()), layer.name());
            }
        }
        for (ServiceLayer layer : all) {
            boolean mustBeKnown = layer.preset() != null || Boolean.TRUE.equals(layer.passthrough());
            if (mustBeKnown && !known.containsKey(NameMatcher.relaxed(layer.name()))) {
                throw layer.location()
                        .error("Unknown service " + ReportText.quote(layer.name()) + "."
                                + NameMatcher.suggestion(layer.name(), known.values())
                                + " A new service needs a 'url' or a 'url-property'.");
            }
        }
    }

    private static ServiceSettings mergeOne(List<ServiceLayer> layers) {
        ServiceLayer base = layers.get(layers.size() - 1);
        boolean passthrough =
                SettingsLayer.first(layers, ServiceLayer::passthrough).orElse(false);
        List<String> mappings = new ArrayList<>();
        List<StubSettings> stubs = new ArrayList<>();
        for (ServiceLayer layer : layers) {
            if (passthrough && layer.preset() != null && !layer.stubs().isEmpty()) {
                throw layer.location()
                        .error("The preset '" + layer.preset() + "' has stubs for '" + base.name()
                                + "', which passes through to the real service. Add 'passthrough: false' here.");
            }
            mappings.addAll(layer.mappings());
            stubs.addAll(layer.stubs());
        }
        return new ServiceSettings(
                base.name(),
                SettingsLayer.first(layers, ServiceLayer::urlProperties).orElse(List.of()),
                SettingsLayer.first(layers, ServiceLayer::url).orElse(null),
                passthrough,
                List.copyOf(mappings),
                layers.size() == 1 ? base.stubs() : List.copyOf(stubs),
                base.location());
    }

    private static void claim(String address, ServiceSettings service, Map<String, ServiceSettings> owners) {
        ServiceSettings other = owners.putIfAbsent(address, service);
        if (other != null) {
            throw service.location()
                    .error("The services '" + service.name() + "' and '" + other.name() + "' (" + other.location()
                            + ") both have " + address + ". Declare one service with the stubs of both.");
        }
    }

    private static String originOf(URI url) {
        String scheme = url.getScheme().toLowerCase(Locale.ROOT);
        boolean usualPort = url.getPort() < 0 || url.getPort() == (scheme.equals("https") ? 443 : 80);
        return scheme + "://" + url.getHost().toLowerCase(Locale.ROOT) + (usualPort ? "" : ":" + url.getPort());
    }
}
