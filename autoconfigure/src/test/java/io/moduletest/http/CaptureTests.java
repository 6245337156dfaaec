package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.temporaryRedirect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.client.match.MockRestRequestMatchers.requestTo;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withSuccess;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.concurrent.Executor;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.http.HttpHost;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.http.MediaType;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.test.web.client.MockRestServiceServer;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.netty.transport.ProxyProvider;

@HttpTest
class CaptureTests {

    @Autowired
    HttpStubs stubs;

    @ParameterizedTest
    @EnumSource
    void capturesAHardCodedHttpsOrigin(Client client) {
        stubs.respond("rates", "GET /echo/**", request -> ok(request.getUrl()));

        assertThat(client.get(Decoy.CAPTURED.https("/echo/a%2Fb?q=1%262"))).isEqualTo("/echo/a%2Fb?q=1%262");
    }

    @ParameterizedTest
    @EnumSource
    void capturesARedirectToADeclaredOrigin(Client client) {
        stubs.respond("shop", "GET /moved", request -> temporaryRedirect("/again"));
        stubs.respond("shop", "GET /again", request -> temporaryRedirect(Decoy.CAPTURED.https("/ping")));

        assertThat(client.get(stubs.server("shop").url("/moved"))).isEqualTo("pong");
    }

    @ParameterizedTest
    @EnumSource
    void passthroughReachesTheRealService(Client client) {
        assertThat(client.get(Decoy.REAL.http("/x"))).isEqualTo("real");
    }

    @Test
    void theJdksResponseNamesTheOriginThatWasAskedFor() throws Exception {
        stubs.respond("rates", "GET /old", request -> temporaryRedirect("/ping?a=1"));
        HttpClient client = HttpClient.newBuilder()
                .followRedirects(HttpClient.Redirect.ALWAYS)
                .build();
        HttpRequest direct = HttpRequest.newBuilder(URI.create(Decoy.CAPTURED.https("/ping")))
                .build();
        HttpRequest moved =
                HttpRequest.newBuilder(URI.create(Decoy.CAPTURED.https("/old"))).build();

        HttpResponse<Void> plain = client.send(direct, BodyHandlers.discarding());
        HttpResponse<Void> redirected =
                client.sendAsync(moved, BodyHandlers.discarding()).join();

        assertThat(plain.uri()).isEqualTo(direct.uri());
        assertThat(plain.request()).isEqualTo(direct);
        assertThat(redirected.request().uri()).hasToString(Decoy.CAPTURED.https("/ping?a=1"));
        assertThat(redirected.previousResponse().orElseThrow().uri()).isEqualTo(moved.uri());
    }

    @Test
    void aLocationThatIsNotFollowedStaysAsDeclared() throws Exception {
        stubs.respond("rates", "GET /pay", request -> temporaryRedirect(Decoy.UNDECLARED.https("/checkout")));

        HttpResponse<Void> response = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(Decoy.CAPTURED.https("/pay")))
                                .build(),
                        BodyHandlers.discarding());

        assertThat(response.headers().firstValue("Location")).contains(Decoy.UNDECLARED.https("/checkout"));
    }

    @Test
    void capturesTheBaseUrlOfAReactorNettyClient() {
        var netty = reactor.netty.http.client.HttpClient.create().baseUrl(Decoy.CAPTURED.https("/v1"));
        WebClient client = WebClient.builder()
                .clientConnector(new ReactorClientHttpConnector(netty))
                .build();

        assertThat(client.get().uri("/ping").retrieve().bodyToMono(String.class).block())
                .isEqualTo("pong-1");
    }

    @Test
    void aCapturedRequestSkipsTheProxy() {
        InetSocketAddress proxy = InetSocketAddress.createUnresolved("127.0.0.1", Decoy.UNDECLARED.port());
        SimpleClientHttpRequestFactory simple = new SimpleClientHttpRequestFactory();
        simple.setProxy(new Proxy(Proxy.Type.HTTP, proxy));
        HttpClient jdk = HttpClient.newBuilder().proxy(ProxySelector.of(proxy)).build();
        var apache = HttpClients.custom()
                .setProxy(new HttpHost("127.0.0.1", proxy.getPort()))
                .build();
        var netty = reactor.netty.http.client.HttpClient.create()
                .proxy(spec ->
                        spec.type(ProxyProvider.Proxy.HTTP).host("127.0.0.1").port(proxy.getPort()));

        assertThat(upload(new HttpComponentsClientHttpRequestFactory(apache))).isEqualTo(201);
        assertThat(upload(new ReactorClientHttpRequestFactory(netty))).isEqualTo(201);
        assertThat(Client.get(new ReactorClientHttpConnector(netty), URI.create(Decoy.CAPTURED.https("/ping"))))
                .isEqualTo("pong");
        assertThat(upload(simple)).isEqualTo(201);
        assertThat(upload(new JdkClientHttpRequestFactory(jdk))).isEqualTo(201);
    }

    @Test
    void aClientNeedsNoFlushToRunItsOwnTasks() {
        Executor neverFlushed = task -> {};
        HttpClient jdk = HttpClient.newBuilder().executor(neverFlushed).build();

        assertThat(upload(new JdkClientHttpRequestFactory(jdk))).isEqualTo(201);
    }

    @Test
    void clientsThatOpenNoConnectionAreLeftAlone() {
        RestClient.Builder builder = RestClient.builder();
        MockRestServiceServer.bindTo(builder)
                .build()
                .expect(requestTo(Decoy.UNDECLARED.https("/a")))
                .andRespond(withSuccess("mocked", MediaType.TEXT_PLAIN));
        WebTestClient bound = WebTestClient.bindToRouterFunction(RouterFunctions.route()
                        .GET("/b", request -> ServerResponse.ok().bodyValue("routed"))
                        .build())
                .build();

        assertThat(builder.build()
                        .get()
                        .uri(Decoy.UNDECLARED.https("/a"))
                        .retrieve()
                        .body(String.class))
                .isEqualTo("mocked");
        bound.get()
                .uri(Decoy.UNDECLARED.http("/b"))
                .exchange()
                .expectBody(String.class)
                .isEqualTo("routed");
    }

    private static int upload(ClientHttpRequestFactory factory) {
        return RestClient.builder()
                .requestFactory(factory)
                .build()
                .post()
                .uri(Decoy.CAPTURED.https("/upload"))
                .body("content")
                .retrieve()
                .toBodilessEntity()
                .getStatusCode()
                .value();
    }
}
