package io.moduletest.http;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;
import org.springframework.http.client.BufferingClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.JettyClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.HttpComponentsClientHttpConnector;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.http.client.reactive.JettyClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/** Clients built by hand, one for each transport. All follow redirects. */
@SuppressWarnings({"removal", "ImmutableEnumChecker"})
enum Client {
    REST_TEMPLATE(uri -> new RestTemplate().getForObject(uri, String.class)),
    REST_CLIENT(uri -> RestClient.create().get().uri(uri).retrieve().body(String.class)),
    REST_CLIENT_ON_JDK(uri -> get(new JdkClientHttpRequestFactory(jdk()), uri)),
    REST_CLIENT_ON_BUFFERED_APACHE(
            uri -> get(new BufferingClientHttpRequestFactory(new HttpComponentsClientHttpRequestFactory()), uri)),
    REST_CLIENT_ON_REACTOR(uri -> get(new ReactorClientHttpRequestFactory(netty()), uri)),
    WEB_CLIENT_ON_REACTOR(uri -> get(new ReactorClientHttpConnector(netty()), uri)),
    WEB_CLIENT_ON_JDK(uri -> get(new JdkClientHttpConnector(jdk()), uri)),
    WEB_CLIENT_ON_APACHE(uri -> {
        try (HttpComponentsClientHttpConnector apache = new HttpComponentsClientHttpConnector()) {
            return get(apache, uri);
        }
    }),
    REST_CLIENT_ON_JETTY(uri -> get(new JettyClientHttpRequestFactory(Jetty.CLIENT), uri)),
    WEB_CLIENT_ON_JETTY(uri -> get(new JettyClientHttpConnector(Jetty.CLIENT), uri)),
    HTTP_INTERFACE(uri -> HttpServiceProxyFactory.builderFor(RestClientAdapter.create(RestClient.create()))
            .build()
            .createClient(Api.class)
            .get(uri)),
    JDK(uri -> jdk().send(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofString())
            .body()),
    JDK_ASYNC(uri -> jdk().sendAsync(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofString())
            .get()
            .body());

    private final Call call;

    Client(Call call) {
        this.call = call;
    }

    String get(String url) {
        try {
            return call.get(URI.create(url));
        } catch (Exception ex) {
            throw new IllegalStateException(ex);
        }
    }

    /** As an application that swallows errors. */
    void tryGet(String url) {
        try {
            get(url);
        } catch (IllegalStateException ex) {
            // The test has to fail all the same.
        }
    }

    private static HttpClient jdk() {
        return HttpClient.newBuilder()
                .followRedirects(HttpClient.Redirect.NORMAL)
                .build();
    }

    private static reactor.netty.http.client.HttpClient netty() {
        return reactor.netty.http.client.HttpClient.create().followRedirect(true);
    }

    private static String get(ClientHttpRequestFactory factory, URI uri) {
        return RestClient.builder()
                .requestFactory(factory)
                .build()
                .get()
                .uri(uri)
                .retrieve()
                .body(String.class);
    }

    static String get(ClientHttpConnector connector, URI uri) {
        return WebClient.builder()
                .clientConnector(connector)
                .build()
                .get()
                .uri(uri)
                .retrieve()
                .bodyToMono(String.class)
                .block(Duration.ofSeconds(20));
    }

    private static final class Jetty {

        static final org.eclipse.jetty.client.HttpClient CLIENT = new org.eclipse.jetty.client.HttpClient();

        static {
            QueuedThreadPool threads = new QueuedThreadPool();
            threads.setDaemon(true);
            CLIENT.setExecutor(threads);
            CLIENT.setScheduler(new ScheduledExecutorScheduler("jetty-client-timer", true));
        }
    }

    interface Api {
        @GetExchange
        String get(URI uri);
    }

    private interface Call {
        String get(URI uri) throws Exception;
    }
}
