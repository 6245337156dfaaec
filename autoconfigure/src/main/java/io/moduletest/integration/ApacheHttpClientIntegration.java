package io.moduletest.integration;

import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.redirect.MethodPatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Apache's HttpClient 5, behind Spring's request factory and connector. */
final class ApacheHttpClientIntegration implements ClientRules {

    @Override
    public List<String> requestFactories() {
        return List.of("org.springframework.http.client.HttpComponentsClientHttpRequestFactory");
    }

    @Override
    public List<String> connectors() {
        return List.of("org.springframework.http.client.reactive.HttpComponentsClientHttpConnector");
    }

    @Override
    public List<MethodPatch> patches() {
        return List.of(
                MethodPatch.onReturn(
                        "org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner",
                        "determineRoute(",
                        (route, call) -> withoutProxy(route, call[1])),
                MethodPatch.onReturn(
                        "org.apache.hc.client5.http.impl.DefaultRedirectStrategy",
                        "getLocationURI(",
                        (location, call) -> ClientPatches.redirect(location, call[1])));
    }

    private static @Nullable Object withoutProxy(@Nullable Object route, Object host)
            throws ReflectiveOperationException {
        return route != null && ClientPatches.isForStubServer(host)
                ? route.getClass().getConstructor(host.getClass()).newInstance(host)
                : route;
    }
}
