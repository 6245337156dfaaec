package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

@ExtendWith(Decoy.Watch.class)
@ModuleTest(modules = InFlightTests.Timers.class, properties = HttpTest.SERVICES)
@SuppressWarnings("FutureReturnValueIgnored")
class InFlightTests {

    private final List<String> events = new CopyOnWriteArrayList<>();

    @Autowired
    Flusher flusher;

    @Autowired
    Timers timers;

    @Autowired
    HttpStubs stubs;

    @ParameterizedTest
    @ValueSource(strings = {"jdk", "webclient on reactor", "webclient on jdk"})
    void flushWaitsForChainedRequestsAndRunsWhatTheyQueued(String client) {
        Function<String, CompletableFuture<String>> get = client(client);
        get.apply("/slow")
                .thenCompose(first -> get.apply("/ping").thenApply(second -> first + " " + second))
                .thenAcceptAsync(events::add, timers.executor());

        flusher.flush();

        assertThat(events).containsExactly("late pong");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdk", "webclient on reactor", "webclient on jdk"})
    void aVirtualTimeOutDoesNotFireWhileTheResponseIsOnItsWay(String client) {
        Instant start = flusher.now();
        CompletableFuture<String> response = client(client).apply("/slow");
        timers.scheduler().schedule(() -> response.complete("timed out"), start.plusMillis(1));

        assertThat(flusher.await(response)).isEqualTo("late");
        assertThat(flusher.now()).isEqualTo(start);
    }

    @Test
    void flushWaitsForTheWholeBody() {
        stubs.respond("rates", "GET /drip", request -> ok("drop by drop").withChunkedDribbleDelay(3, 150));
        client("webclient on reactor").apply("/drip").thenAccept(events::add);

        flusher.flush();

        assertThat(events).containsExactly("drop by drop");
    }

    @Test
    void flushDoesNotWaitForAResponseThatTheClientGaveUpOn() {
        HttpRequest request = HttpRequest.newBuilder(URI.create(Decoy.CAPTURED.https("/stuck")))
                .timeout(Duration.ofMillis(100))
                .build();
        assertThatException()
                .isThrownBy(() -> HttpClient.newHttpClient().send(request, BodyHandlers.discarding()))
                .isInstanceOf(HttpTimeoutException.class);
        timers.scheduler().schedule(() -> events.add("moved"), flusher.now().plusSeconds(1));

        flusher.advance(Duration.ofSeconds(1));

        assertThat(events).containsExactly("moved");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdk", "webclient on reactor"})
    void cancellingEndsTheFlight(String client) throws Exception {
        CountDownLatch arrived = new CountDownLatch(1);
        stubs.server("rates").addMockServiceRequestListener((request, response) -> arrived.countDown());
        CompletableFuture<String> response = client(client).apply("/stuck");
        arrived.await();
        timers.scheduler().schedule(() -> events.add("moved"), flusher.now().plusSeconds(1));

        response.cancel(true);
        flusher.advance(Duration.ofSeconds(1));

        assertThat(events).containsExactly("moved");
    }

    @Test
    void aSubscriberThatWaitsForVirtualTimeDoesNotHoldItStill() {
        stubs.respond("rates", "GET /lines", request -> ok("a\nb\nc\n"));
        CompletableFuture<List<String>> lines = WebClient.create()
                .get()
                .uri(Decoy.CAPTURED.https("/lines"))
                .retrieve()
                .bodyToFlux(String.class)
                .concatMap(line -> Mono.<String>create(sink -> timers.scheduler()
                        .schedule(
                                () -> sink.success(line),
                                timers.scheduler().getClock().instant().plusSeconds(60))))
                .collectList()
                .toFuture();

        assertThat(flusher.await(lines)).containsExactly("a", "b", "c");
    }

    private static Function<String, CompletableFuture<String>> client(String name) {
        if (name.equals("jdk")) {
            HttpClient jdk = HttpClient.newHttpClient();
            return path -> jdk.sendAsync(
                            HttpRequest.newBuilder(URI.create(Decoy.CAPTURED.https(path)))
                                    .build(),
                            BodyHandlers.ofString())
                    .thenApply(HttpResponse::body);
        }
        WebClient web = name.endsWith("jdk")
                ? WebClient.builder()
                        .clientConnector(new JdkClientHttpConnector())
                        .build()
                : WebClient.create();
        return path -> web.get()
                .uri(Decoy.CAPTURED.https(path))
                .retrieve()
                .bodyToMono(String.class)
                .toFuture();
    }

    record Timers(Executor executor, TaskScheduler scheduler) {}
}
