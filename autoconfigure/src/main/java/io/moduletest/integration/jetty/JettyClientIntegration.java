package io.moduletest.integration.jetty;

import io.moduletest.http.clients.ClientCall;
import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.http.clients.HookedClient;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.support.ReflectiveAccess;
import java.net.ConnectException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Jetty's HTTP client, behind Spring's request factory and connector. */
final class JettyClientIntegration implements ClientRules {

    @Override
    public List<String> requestFactories() {
        return List.of("org.springframework.http.client.JettyClientHttpRequestFactory");
    }

    @Override
    public List<String> connectors() {
        return List.of("org.springframework.http.client.reactive.JettyClientHttpConnector");
    }

    @Override
    public List<MethodPatch> patches() {
        return List.of(ClientPatches.around(
                "org.springframework.http.client.JettyClientHttpRequest", "executeInternal(", (call, original) -> {
                    Object url = ReflectiveAccess.result(call[0], "getURI");
                    return ClientPatches.isForStubServer(url)
                            ? ClientCall.begin(call[0], ReflectiveAccess.result(call[0], "getMethod"), url)
                                    .await(original)
                            : null;
                }));
    }

    @Override
    public List<HookedClient> clients() {
        if (HookedClient.isAbsent("org.eclipse.jetty.client.HttpClient")) {
            return List.of();
        }
        return List.of(new HookedClient(
                "org.eclipse.jetty.client.HttpClient",
                MethodPatch.onReturn(
                        "org.eclipse.jetty.client.HttpRedirector",
                        "extractRedirectURI(",
                        (location, call) -> redirect(location, call[1]))));
    }

    private static @Nullable Object redirect(@Nullable Object location, Object response) {
        try {
            return ClientPatches.redirect(
                    location, ReflectiveAccess.call(ReflectiveAccess.call(response, "getRequest"), "getURI"));
        } catch (ConnectException ex) {
            // Jetty would swallow the exception and wait; without a location, it fails the request.
            return null;
        }
    }
}
