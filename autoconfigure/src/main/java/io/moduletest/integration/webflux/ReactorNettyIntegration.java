package io.moduletest.integration.webflux;

import io.moduletest.http.clients.ClientCall;
import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.http.clients.HookedClient;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.support.ClassTraits;
import io.moduletest.support.ReflectiveAccess;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Reactor Netty's HTTP client, used directly or behind Spring's request factory and connectors. */
final class ReactorNettyIntegration implements ClientRules {

    private static final String FACTORY = "org.springframework.http.client.ReactorClientHttpRequestFactory";

    private static final String CONNECTOR = "org.springframework.http.client.reactive.ReactorClientHttpConnector";

    private static final String CLIENT = "reactor.netty.http.client.HttpClient";

    @Override
    public List<String> requestFactories() {
        return List.of(FACTORY);
    }

    @Override
    public List<String> connectors() {
        return List.of(CONNECTOR, "org.springframework.http.client.reactive.ReactorNetty2ClientHttpConnector");
    }

    @Override
    public List<HookedClient> clients() {
        if (HookedClient.isAbsent(CLIENT)) {
            return List.of();
        }
        String handler = CLIENT + "Connect$HttpClientHandler";
        return List.of(new HookedClient(
                CLIENT,
                // Each change of a setting copies the client, and all copies have the same provider.
                ClientPatches.owned("reactor.netty.http.client.HttpConnectionProvider"),
                ClientPatches.around(
                        CLIENT + "Connect$MonoHttpConnect",
                        "subscribe(Lreactor/core/CoreSubscriber;",
                        (call, original) -> NettyCalls.subscribe(call, original)),
                MethodPatch.onReturn(handler, "<init>", (nothing, call) -> {
                    ClientCall sent = ClientCall.attachedTo(call[1]);
                    return sent == null ? null : sent.attachTo(call[0]);
                }),
                MethodPatch.onEntry(handler, "redirect(Ljava/lang/String;)", (nothing, call) -> {
                    call[1] = NettyCalls.redirect(call[0], (String) call[1]);
                    return null;
                }),
                MethodPatch.onReturn(
                        "reactor.netty.channel.ChannelOperations",
                        "receiveObject()",
                        (body, call) -> body == null ? null : NettyCalls.received(call[0], body))));
    }

    @Override
    public void prepare(Object bean) {
        if (bean.getClass().getName().equals("org.springframework.http.client.ReactorResourceFactory")) {
            borrowGlobalResources(bean);
        }
    }

    /** Reactor Netty completes a relative URI with what its own client was told. */
    @Override
    public @Nullable URI absolute(Object connector, URI uri) {
        if (!ClassTraits.has(connector.getClass(), CONNECTOR)) {
            return null;
        }
        Object configuration = ReflectiveAccess.call(ReflectiveAccess.get(connector, "httpClient"), "configuration");
        String path = uri.toString();
        if (ReflectiveAccess.call(configuration, "baseUrl") instanceof String base && path.startsWith("/")) {
            return URI.create(base.replaceFirst("/$", "") + path);
        }
        if (ReflectiveAccess.call(configuration, "remoteAddress") instanceof Supplier<?> remote
                && remote.get() instanceof InetSocketAddress address
                && path.startsWith("/")) {
            String scheme = Boolean.TRUE.equals(ReflectiveAccess.call(configuration, "isSecure")) ? "https" : "http";
            String host = address.getHostString();
            return URI.create(
                    scheme + "://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort() + path);
        }
        // It also takes a URL that lacks only its scheme.
        return URI.create("http://" + (path.isEmpty() || path.startsWith("/") ? "localhost" : "") + path);
    }

    /** Otherwise each context would take two seconds to end its event loops, or end those of all other tests. */
    private static void borrowGlobalResources(Object factory) {
        Class<?> type = ClassUtils.resolveClassName(
                "reactor.netty.http.HttpResources", factory.getClass().getClassLoader());
        Object global = ReflectiveAccess.result(type, "get");
        boolean usesGlobal = Boolean.TRUE.equals(ReflectiveAccess.call(factory, "isUseGlobalResources"));
        ReflectiveAccess.set(factory, "useGlobalResources", false);
        if (ReflectiveAccess.get(factory, "loopResources") == null) {
            ReflectiveAccess.set(factory, "loopResources", global);
        }
        if (usesGlobal) {
            ReflectiveAccess.set(factory, "connectionProvider", global);
        }
    }
}
