package io.moduletest.time;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.moduletest.ModuleTest;
import io.moduletest.http.HttpStubs;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.util.retry.Retry;

@ModuleTest(
        value = {RequestInFlightTests.Client.class, Diary.class},
        properties = "spring.config.import=classpath:time/slow-service.yml")
@SuppressWarnings("FutureReturnValueIgnored")
class RequestInFlightTests {

    @Autowired
    Flusher flusher;

    @Autowired
    Diary diary;

    @Autowired
    Client client;

    @Autowired
    ScheduledExecutorService pool;

    @Test
    void timeStandsAndTasksWaitUntilTheResponseIsIn() {
        client.fetchInAHurry().thenAccept(diary::note);
        pool.execute(diary.noting("task"));

        flusher.advance(ofSeconds(1));

        assertThat(diary.entries()).containsExactly("slow@0", "task@0");
    }

    @Test
    void waitingForAResponseStartsNoQueuedWork() throws Exception {
        pool.execute(diary.noting("task"));

        assertThat(client.fetch().get(1, MILLISECONDS)).isEqualTo("slow");
        assertThat(client.fetchBlocking()).isEqualTo("slow");

        assertThat(diary.entries()).isEmpty();
    }

    @Test
    void aTaskThatJoinsAResponseEndsWithinTheFlush() {
        pool.execute(() -> diary.note(client.fetch().join()));

        flusher.flush();

        assertThat(diary.entries()).containsExactly("slow@0");
    }

    @Test
    void blockingOnARetriedRequestTakesItsBackOffAndNoMore(@Autowired HttpStubs stubs) {
        pool.schedule(diary.noting("task"), 1, HOURS);

        assertThat(retried(stubs).block()).isEqualTo("free");
        assertThat(diary.elapsed()).isEqualTo(ofMillis(400));
    }

    @Test
    void aTaskThatBlocksOnARetriedRequestEndsWithItsBackOff(@Autowired HttpStubs stubs) {
        Mono<String> request = retried(stubs);
        pool.execute(() -> request.doOnNext(diary::note).block());

        flusher.advance(ofMillis(400).minusNanos(1));
        assertThat(diary.entries()).isEmpty();

        flusher.advance(Duration.ofNanos(1));
        assertThat(diary.entries()).containsExactly("free@0");
    }

    @Test
    void theLimitOfBlockRunsOutOnALongerDelayOfTheStub(@Autowired HttpStubs stubs) {
        Mono<String> request = WebClient.create(stubs.server("slow").baseUrl())
                .get()
                .uri("/slow")
                .retrieve()
                .bodyToMono(String.class);

        assertThat(request.block(ofSeconds(5))).isEqualTo("slow");
        assertThatThrownBy(() -> request.block(ofMillis(1))).hasMessageContaining("Timeout on blocking read");
        assertThat(diary.elapsed()).isZero();
    }

    @Test
    void reactorsTimeOutFiresOnALongerDelayOfTheStub(@Autowired HttpStubs stubs) {
        Mono<String> reactive = slow(stubs);
        Mono<String> blocking = Mono.fromCallable(client::fetchBlocking).subscribeOn(Schedulers.boundedElastic());

        for (Mono<String> request : List.of(reactive, blocking)) {
            assertThat(request.timeout(ofSeconds(5)).block()).isEqualTo("slow");
            assertThat(request.timeout(ofMillis(1), Mono.just("fallback")).block())
                    .isEqualTo("fallback");
            flusher.flush();
        }
        assertThat(diary.elapsed()).isZero();
    }

    @Test
    void delaysInARowAddUpAgainstATimeOut(@Autowired HttpStubs stubs) {
        Mono<String> twice = slow(stubs).then(slow(stubs));

        assertThat(twice.timeout(ofMillis(200), Mono.just("fallback")).block()).isEqualTo("fallback");
    }

    @Test
    void blockingCallsOnElasticThreadsAreDelayedSideBySide(@Autowired HttpStubs stubs) {
        stubs.respond("slow", "GET /slow", request -> ok("slow").withFixedDelay(500));
        Mono<String> call = Mono.fromCallable(client::fetchBlocking).subscribeOn(Schedulers.boundedElastic());

        assertThat(Flux.merge(call, call, call, call, call, call)
                        .count()
                        .timeout(ofMillis(2_900))
                        .block())
                .isEqualTo(6);
        assertThatThrownBy(() -> call.block(ofMillis(1))).hasMessageContaining("Timeout on blocking read");
    }

    @Test
    void aVerifiersPauseEndsBeforeALongerDelay(@Autowired HttpStubs stubs) {
        StepVerifier.create(slow(stubs))
                .expectSubscription()
                .expectNoEvent(ofMillis(1))
                .expectNext("slow")
                .verifyComplete();
    }

    private static Mono<String> slow(HttpStubs stubs) {
        return WebClient.create(stubs.server("slow").baseUrl())
                .get()
                .uri("/slow")
                .retrieve()
                .bodyToMono(String.class);
    }

    private static Mono<String> retried(HttpStubs stubs) {
        return WebClient.create(stubs.server("slow").baseUrl())
                .get()
                .uri("/busy")
                .retrieve()
                .bodyToMono(String.class)
                .retryWhen(Retry.fixedDelay(2, ofMillis(200)));
    }

    static class Client {

        /** The client's own plumbing runs on a pool that the timeline has taken over. */
        private final HttpClient http = HttpClient.newBuilder()
                .executor(Executors.newFixedThreadPool(1))
                .build();

        private final HttpRequest request;

        Client(HttpStubs stubs) {
            this.request = HttpRequest.newBuilder(
                            URI.create(stubs.server("slow").baseUrl() + "/slow"))
                    .build();
        }

        CompletableFuture<String> fetch() {
            return http.sendAsync(request, HttpResponse.BodyHandlers.ofString()).thenApply(HttpResponse::body);
        }

        CompletableFuture<String> fetchInAHurry() {
            return fetch().orTimeout(1, MILLISECONDS);
        }

        String fetchBlocking() throws Exception {
            return http.send(request, HttpResponse.BodyHandlers.ofString()).body();
        }
    }
}
