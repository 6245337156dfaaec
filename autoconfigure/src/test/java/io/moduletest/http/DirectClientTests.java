package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.containing;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.postRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.client.WireMock.temporaryRedirect;
import static com.github.tomakehurst.wiremock.client.WireMock.urlEqualTo;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.http.Fault;
import feign.AsyncFeign;
import feign.Feign;
import feign.Retryer;
import io.moduletest.ModuleTest;
import io.moduletest.http.clients.ClientCall;
import io.moduletest.http.server.RequestLog;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.Flusher;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import okhttp3.Cache;
import okhttp3.Dispatcher;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.http.HttpHost;
import org.apache.http.impl.client.DefaultServiceUnavailableRetryStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.core.task.support.ExecutorServiceAdapter;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.ws.client.core.WebServiceTemplate;
import org.springframework.xml.transform.StringResult;
import org.springframework.xml.transform.StringSource;
import reactor.netty.transport.ProxyProvider;
import retrofit2.Retrofit;

@ExtendWith(Decoy.Watch.class)
@ModuleTest(modules = DirectClientTests.Timers.class, properties = HttpTest.SERVICES)
@SuppressWarnings({"FutureReturnValueIgnored", "deprecation"})
class DirectClientTests {

    private final List<String> events = new CopyOnWriteArrayList<>();

    @Autowired
    Flusher flusher;

    @Autowired
    Timers timers;

    @Autowired
    HttpStubs stubs;

    @ParameterizedTest
    @EnumSource
    void capturesAHardCodedHttpsOrigin(DirectClient client) {
        stubs.respond("rates", "GET /echo/**", request -> ok(request.getUrl()));

        assertThat(client.get(Decoy.CAPTURED.https("/echo/a?q=1"))).isEqualTo("/echo/a?q=1");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*MINIMAL.*")
    void followsRedirectsWithinTheService(DirectClient client) {
        stubs.respond("rates", "GET /moved", request -> temporaryRedirect("/again"));
        stubs.respond("rates", "GET /again", request -> temporaryRedirect(Decoy.CAPTURED.https("/ping")));

        assertThat(client.get(Decoy.CAPTURED.https("/moved"))).isEqualTo("pong");
    }

    @ParameterizedTest
    @EnumSource
    void passthroughReachesTheRealService(DirectClient client) {
        assertThat(client.get(Decoy.REAL.http("/x"))).isEqualTo("real");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*_ASYNC")
    void flushWaitsForChainedRequestsAndRunsWhatTheyQueued(DirectClient client) {
        client.send(Decoy.CAPTURED.https("/slow"))
                .thenCompose(
                        first -> client.send(Decoy.CAPTURED.https("/ping")).thenApply(second -> first + " " + second))
                .thenAcceptAsync(events::add, timers.executor());

        flusher.flush();

        assertThat(events).containsExactly("late pong");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*_ASYNC")
    void noVirtualTimeOutBeatsTheResponse(DirectClient client) {
        Instant start = flusher.now();
        CompletableFuture<String> response = client.send(Decoy.CAPTURED.https("/slow"));
        timers.scheduler().schedule(() -> response.complete("timed out"), start.plusMillis(1));

        assertThat(flusher.await(response)).isEqualTo("late");
        assertThat(flusher.now()).isEqualTo(start);
    }

    @ParameterizedTest
    @EnumSource
    void aRequestThatFailedHoldsNoTimeStill(DirectClient client) {
        stubs.respond("rates", "GET /broken", request -> ok().withFault(Fault.RANDOM_DATA_THEN_CLOSE));
        CompletableFuture<String> response = client.send(Decoy.CAPTURED.https("/broken"));
        timers.scheduler().schedule(() -> events.add("moved"), flusher.now().plusSeconds(1));

        flusher.advance(Duration.ofMinutes(1));

        assertThat(response).isCompletedExceptionally();
        assertThat(events).containsExactly("moved");
    }

    @Test
    void aBlockingCallIsInFlightWhileItsCallerWaits() throws Exception {
        List<Integer> open = new CopyOnWriteArrayList<>();
        RequestLog traffic =
                ClientCall.begin(this, "GET", Decoy.CAPTURED.https("/")).traffic();
        stubs.respond("rates", "GET /look", request -> {
            synchronized (traffic) {
                open.add((Integer) ReflectiveAccess.get(traffic, "unsettled"));
            }
            return ok("seen");
        });

        for (DirectClient client : EnumSet.range(DirectClient.URL_CONNECTION, DirectClient.APACHE_4_LEGACY)) {
            client.get(Decoy.CAPTURED.https("/look"));
        }
        Client.REST_CLIENT_ON_JETTY.get(Decoy.CAPTURED.https("/look"));
        Client.REST_CLIENT_ON_REACTOR.get(Decoy.CAPTURED.https("/look"));

        assertThat(open).hasSize(11).allMatch(waiting -> waiting > 0);
    }

    @Test
    void feignBacksOffInVirtualTime() {
        busyOnce();
        Instant start = flusher.now();

        String body = Feign.builder()
                .retryer(new Retryer.Default(1000, 3_600_000, 2))
                .target(DirectClient.FeignApi.class, Decoy.CAPTURED.https("/busy"))
                .get();

        assertThat(body).isEqualTo("free");
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(120));
    }

    @Test
    void asyncFeignBacksOffInVirtualTime() {
        busyOnce();
        Instant start = flusher.now();

        CompletableFuture<String> body = AsyncFeign.builder()
                .retryer(new Retryer.Default(1000, 3_600_000, 2))
                .target(DirectClient.AsyncFeignApi.class, Decoy.CAPTURED.https("/busy"))
                .get();

        assertThat(flusher.await(body)).isEqualTo("free");
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(120));
    }

    @ParameterizedTest
    @EnumSource(names = {"APACHE", "APACHE_ASYNC"})
    void apacheBacksOffInVirtualTime(DirectClient client) {
        busyOnce();
        Instant start = flusher.now();

        assertThat(flusher.await(client.send(Decoy.CAPTURED.https("/busy")))).isEqualTo("free");
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(120));
    }

    @Test
    void apache4BacksOffInVirtualTime() throws Exception {
        busyOnce();
        Instant start = flusher.now();
        var client = org.apache.http.impl.client.HttpClients.custom()
                .setServiceUnavailableRetryStrategy(new DefaultServiceUnavailableRetryStrategy(1, 30_000));

        assertThat(DirectClient.apache4(client.build(), Decoy.CAPTURED.https("/busy")))
                .isCompletedWithValue("free");
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(30));
    }

    @Test
    void anOkHttpInterceptorMaySleepAndSeesTheRealUrl(@TempDir Path folder) throws Exception {
        stubs.respond("rates", "GET /kept", request -> ok("kept").withHeader("Cache-Control", "max-age=600"));
        Instant start = flusher.now();
        try (Cache cache = new Cache(folder.toFile(), 10_000)) {
            OkHttpClient client = new OkHttpClient.Builder()
                    .cache(cache)
                    .addNetworkInterceptor(chain -> {
                        events.add(chain.request().url().toString());
                        flusher.advance(Duration.ofSeconds(5));
                        return chain.proceed(chain.request());
                    })
                    .build();
            for (int i = 0; i < 2; i++) {
                try (Response response = client.newCall(new Request.Builder()
                                .url(Decoy.CAPTURED.https("/kept"))
                                .build())
                        .execute()) {
                    assertThat(response.body().string()).isEqualTo("kept");
                }
            }
        }

        assertThat(events).containsExactly(Decoy.CAPTURED.https("/kept"));
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(5));
    }

    @Test
    void aCallOnTheApplicationsExecutorIsOneOfItsTasks() {
        OkHttpClient client = new OkHttpClient.Builder()
                .dispatcher(new Dispatcher(new ExecutorServiceAdapter(timers.executor()::execute)))
                .build();
        String url = Decoy.CAPTURED.https("/ping");
        new Retrofit.Builder()
                .client(client)
                .baseUrl(Decoy.CAPTURED.https("/"))
                .build()
                .create(DirectClient.RetrofitApi.class)
                .later(url)
                .thenAccept(body -> events.add(body.contentType().subtype()));
        assertThat(events).isEmpty();

        flusher.flush();

        assertThat(events).containsExactly("plain");
    }

    @Test
    void aCapturedRequestSkipsTheProxy() throws Exception {
        String url = Decoy.CAPTURED.https("/ping");
        int port = Decoy.UNDECLARED.port();
        Proxy proxy = new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved("127.0.0.1", port));

        assertThat(URI.create(url).toURL().openConnection(proxy).getInputStream())
                .hasContent("pong");
        assertThat(new OkHttpClient.Builder()
                        .proxy(proxy)
                        .build()
                        .newCall(new Request.Builder().url(url).build())
                        .execute()
                        .body()
                        .string())
                .isEqualTo("pong");
        assertThat(DirectClient.apache(
                        HttpClients.custom()
                                .setProxy(new HttpHost("127.0.0.1", port))
                                .build(),
                        url))
                .isCompletedWithValue("pong");
        assertThat(DirectClient.apache4(
                        org.apache.http.impl.client.HttpClients.custom()
                                .setProxy(new org.apache.http.HttpHost("127.0.0.1", port))
                                .build(),
                        url))
                .isCompletedWithValue("pong");
        assertThat(DirectClient.netty()
                        .proxy(spec -> spec.type(ProxyProvider.Proxy.HTTP)
                                .host("127.0.0.1")
                                .port(port))
                        .baseUrl(Decoy.CAPTURED.https(""))
                        .get()
                        .uri("/ping")
                        .responseContent()
                        .aggregate()
                        .asString()
                        .block())
                .isEqualTo("pong");
    }

    @Test
    void capturesAWebServiceTemplate() {
        stubs.respond("rates", "POST /soap", request -> ok("""
                <e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><rate>7</rate></e:Body></e:Envelope>""").withHeader("Content-Type", "text/xml"));
        StringResult result = new StringResult();

        new WebServiceTemplate()
                .sendSourceAndReceiveToResult(Decoy.CAPTURED.https("/soap"), new StringSource("<ask/>"), result);

        assertThat(result.toString()).contains(">7</rate>");
        stubs.server("rates").verify(postRequestedFor(urlEqualTo("/soap")).withRequestBody(containing("<ask/>")));
    }

    private void busyOnce() {
        AtomicBoolean first = new AtomicBoolean(true);
        stubs.respond(
                "rates",
                "GET /busy",
                request -> first.getAndSet(false) ? status(503).withHeader("Retry-After", "120") : ok("free"));
    }

    record Timers(Executor executor, TaskScheduler scheduler) {}
}
