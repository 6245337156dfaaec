package io.moduletest.integration.jdkclient;

import io.moduletest.http.clients.ClientOwner;
import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.http.clients.HookedClient;
import io.moduletest.http.clients.RequestGuard;
import io.moduletest.redirect.JdkAccess;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.scope.ThreadRules;
import java.util.List;

/** The JDK's {@code HttpClient}, used directly or behind Spring's request factory and connector. */
final class JdkHttpClientIntegration implements ClientRules, ThreadRules {

    private static final String FACADE = "jdk.internal.net.http.HttpClientFacade";

    @Override
    public List<String> requestFactories() {
        return List.of("org.springframework.http.client.JdkClientHttpRequestFactory");
    }

    @Override
    public List<String> connectors() {
        return List.of("org.springframework.http.client.reactive.JdkClientHttpConnector");
    }

    @Override
    public List<HookedClient> clients() {
        return List.of(new HookedClient(
                "java.net.http.HttpClient",
                MethodPatch.onReturn(FACADE, "<init>", (nothing, call) -> created(call[0])),
                MethodPatch.onEntry(FACADE, "send(", (nothing, call) -> JdkClientCall.send(call)),
                MethodPatch.onEntry(FACADE, "sendAsync(", (nothing, call) -> JdkClientCall.sendAsync(call)),
                MethodPatch.onReturn(
                        "jdk.internal.net.http.RedirectFilter",
                        "getRedirectedURI(",
                        (location, call) -> ClientPatches.redirect(location, JdkAccess.get(call[0], "uri")))));
    }

    @Override
    public List<String> sharedThreads() {
        return List.of("HttpClient-");
    }

    private static Object created(Object client) {
        ClientOwner owner = ClientOwner.record(client);
        RequestGuard builder = owner.builder();
        if (builder != null && owner.isPartOfContext()) {
            builder.onClose(() -> JdkClientStandIns.retire(client, owner));
        }
        return client;
    }
}
