package io.moduletest.http;

import java.net.InetSocketAddress;
import java.net.URI;
import java.util.function.Supplier;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.client.reactive.ClientHttpResponse;
import org.springframework.http.client.reactive.ClientHttpResponseDecorator;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;

/** Routes the requests of {@code WebClient}'s connectors, and keeps them in flight until their callbacks have run. */
final class ReactiveCalls {

    private ReactiveCalls() {}

    static URI connect(Object connector, URI uri) {
        URI absolute = absolute(connector, uri);
        Route route = Senders.route(connector, Origin.of(absolute));
        return route.authority() == null ? uri : route.rewrite(absolute);
    }

    /** A connector's {@code Mono} does nothing until it is subscribed to, so a refusal can still take its place. */
    @SuppressWarnings("unchecked")
    static Object connected(Object response, Object connector, Object method, URI uri) {
        URI absolute = absolute(connector, uri);
        return follow(
                (Mono<ClientHttpResponse>) response, Senders.route(connector, Origin.of(absolute)), method, absolute);
    }

    static Mono<ClientHttpResponse> follow(Mono<ClientHttpResponse> response, Route route, Object method, URI uri) {
        if (route.refusal() != null) {
            return Mono.error(() -> route.refuse(method, uri));
        }
        Traffic traffic = route.traffic();
        if (traffic == null) {
            return response;
        }
        String request = Route.describe(method, uri);
        return response.<ClientHttpResponse>map(head -> new Response(head, traffic, request))
                .hide()
                .transform(Operators.<ClientHttpResponse, ClientHttpResponse>lift(
                        (source, subscriber) -> new FlightSubscriber<>(subscriber, traffic, request)));
    }

    /** Reactor Netty completes a relative URI with what its own client was told. */
    static URI absolute(Object connector, URI uri) {
        if (uri.isAbsolute() || !(connector instanceof ReactorClientHttpConnector)) {
            return uri;
        }
        Object configuration = Members.call(Members.get(connector, "httpClient"), "configuration");
        String path = uri.toString();
        if (Members.call(configuration, "baseUrl") instanceof String base && path.startsWith("/")) {
            return URI.create(base.replaceFirst("/$", "") + path);
        }
        if (Members.call(configuration, "remoteAddress") instanceof Supplier<?> remote
                && remote.get() instanceof InetSocketAddress address
                && path.startsWith("/")) {
            String scheme = Boolean.TRUE.equals(Members.call(configuration, "isSecure")) ? "https" : "http";
            String host = address.getHostString();
            return URI.create(
                    scheme + "://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort() + path);
        }
        // It also takes a URL that lacks only its scheme.
        return URI.create("http://" + (path.isEmpty() || path.startsWith("/") ? "localhost" : "") + path);
    }

    private static final class Response extends ClientHttpResponseDecorator {

        private final Traffic traffic;

        private final String request;

        Response(ClientHttpResponse head, Traffic traffic, String request) {
            super(head);
            this.traffic = traffic;
            this.request = request;
        }

        @Override
        public Flux<DataBuffer> getBody() {
            return super.getBody()
                    .hide()
                    .transform(Operators.<DataBuffer, DataBuffer>lift(
                            (source, subscriber) -> new FlightSubscriber<>(subscriber, traffic, request)));
        }
    }
}
