package io.moduletest.integration.webflux;

import io.moduletest.http.clients.BuilderCapture;
import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.web.WebParts;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** WebFlux: its handlers get a test client, and the connectors of {@code WebClient} follow the test's routes. */
final class WebFluxIntegration implements InfrastructureRules, ClientRules {

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(
                InfrastructurePart.of(ReactiveTestingAutoConfiguration.class).joining(WebParts.WEB));
    }

    @Override
    public List<MethodPatch> patches() {
        List<MethodPatch> patches = new ArrayList<>();
        for (String connector : ClientPatches.connectors()) {
            patches.add(MethodPatch.onEntry(connector, ClientPatches.CONNECT, (nothing, call) -> {
                if (call[2] instanceof URI uri) {
                    call[2] = ConnectorCalls.connect(call[0], uri);
                }
                return null;
            }));
            patches.add(MethodPatch.onReturn(
                    connector,
                    ClientPatches.CONNECT,
                    (response, call) -> response == null
                            ? null
                            : ConnectorCalls.connected(response, call[0], call[1], (URI) call[2])));
        }
        return patches;
    }

    @Override
    public @Nullable Object capture(Object bean, BuilderCapture capture) {
        return bean.getClass()
                        .getName()
                        .equals("org.springframework.web.reactive.function.client.DefaultWebClientBuilder")
                ? BuilderCapture.proxy(
                        bean, "connector", "initConnector", connector -> ConnectorCalls.wrap(connector, capture))
                : null;
    }
}
