package io.moduletest.http;

import java.net.URI;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Decides where the requests of one test go. */
final class Router {

    private final Map<String, Service> services;

    private final Traffic traffic;

    private final boolean blockUndeclared;

    private final UnaryOperator<String> ownValueOfProperty;

    Router(
            Map<String, Service> services,
            Traffic traffic,
            boolean blockUndeclared,
            UnaryOperator<String> ownValueOfProperty) {
        this.services = services;
        this.traffic = traffic;
        this.blockUndeclared = blockUndeclared;
        this.ownValueOfProperty = ownValueOfProperty;
    }

    Route route(Origin origin) {
        Service service = serviceAt(origin);
        if (service != null && !service.settings().passthrough()) {
            return Route.to(service);
        }
        Service byProperty = null;
        for (Service candidate : services.values()) {
            for (String property : candidate.settings().urlProperties()) {
                if (origin.equals(Origin.at(ownValueOfProperty.apply(property)))
                        && (byProperty == null || candidate.settings().passthrough())) {
                    byProperty = candidate;
                }
            }
        }
        if (service != null || (byProperty != null && byProperty.settings().passthrough())) {
            return new Route(null, traffic, null);
        }
        return blockUndeclared ? Route.refused(traffic, advice(origin, byProperty)) : Route.UNTOUCHED;
    }

    private @Nullable Service serviceAt(Origin origin) {
        // A static field may keep the URL that an earlier test read, so a pooled port stands for its service's name.
        Port port = origin.pooledPort();
        if (port != null) {
            return services.get(port.serviceName());
        }
        for (Service service : services.values()) {
            URI url = service.settings().url();
            if (url != null && origin.equals(Origin.of(url))) {
                return service;
            }
        }
        return null;
    }

    private static String advice(Origin origin, @Nullable Service byProperty) {
        String advice = byProperty != null
                ? "The service '%s' replaces that origin only in its url-property. Add 'url: %s' to it (%s)."
                        .formatted(
                                byProperty.name(), origin, byProperty.settings().location())
                : "Declare a service under module-test.http with 'url: " + origin
                        + "', and give it 'stubs', or 'passthrough: true' to reach the real one.";
        return "no service is declared for " + origin + ".\n  " + advice;
    }
}
