package io.moduletest.integration.webflux;

import io.moduletest.http.clients.BuilderCapture;
import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.http.clients.HttpOrigin;
import io.moduletest.http.clients.RequestAttribution;
import io.moduletest.http.clients.RequestRoute;
import io.moduletest.http.server.RequestLog;
import io.moduletest.support.Integrations;
import java.net.URI;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ClientHttpResponse;
import org.springframework.http.client.reactive.ClientHttpResponseDecorator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Routes the requests of {@code WebClient}'s connectors, and keeps them in flight until their callbacks have run. */
final class ConnectorCalls {

    private ConnectorCalls() {}

    static URI connect(Object connector, URI uri) {
        URI absolute = absolute(connector, uri);
        RequestRoute route = RequestAttribution.route(connector, HttpOrigin.of(absolute));
        return route.authority() == null ? uri : route.rewrite(absolute);
    }

    /** For a connector that is not patched. */
    static Object wrap(Object connector, BuilderCapture capture) {
        if (!ClientPatches.isTransport(connector)) {
            return connector;
        }
        return (ClientHttpConnector) (method, uri, callback) -> {
            URI absolute = absolute(connector, uri);
            RequestRoute route = capture.route(absolute);
            URI target = route.authority() == null ? uri : route.rewrite(absolute);
            return follow(((ClientHttpConnector) connector).connect(method, target, callback), route, method, absolute);
        };
    }

    /** A connector's {@code Mono} does nothing until it is subscribed to, so a refusal can still take its place. */
    @SuppressWarnings("unchecked")
    static Object connected(Object response, Object connector, Object method, URI uri) {
        URI absolute = absolute(connector, uri);
        return follow(
                (Mono<ClientHttpResponse>) response,
                RequestAttribution.route(connector, HttpOrigin.of(absolute)),
                method,
                absolute);
    }

    private static Mono<ClientHttpResponse> follow(
            Mono<ClientHttpResponse> response, RequestRoute route, Object method, URI uri) {
        if (route.refusal() != null) {
            return Mono.error(() -> route.refuse(method, uri));
        }
        RequestLog traffic = route.traffic();
        if (traffic == null) {
            return response;
        }
        String request = RequestRoute.describe(method, uri);
        return response.<ClientHttpResponse>map(head -> new Response(head, traffic, request))
                .hide()
                .transform(FlightSubscriber.<ClientHttpResponse>lift(traffic, request));
    }

    private static URI absolute(Object connector, URI uri) {
        URI completed = uri.isAbsolute()
                ? null
                : Integrations.first(ClientRules.class, client -> client.absolute(connector, uri));
        return completed != null ? completed : uri;
    }

    private static final class Response extends ClientHttpResponseDecorator {

        private final RequestLog traffic;

        private final String request;

        Response(ClientHttpResponse head, RequestLog traffic, String request) {
            super(head);
            this.traffic = traffic;
            this.request = request;
        }

        @Override
        public Flux<DataBuffer> getBody() {
            return FlightSubscriber.follow(super.getBody(), traffic, request);
        }
    }
}
