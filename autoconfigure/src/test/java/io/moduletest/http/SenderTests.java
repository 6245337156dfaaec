package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Whose request it is, when the thread that sends it is not the test's. */
@ExtendWith(Decoy.Watch.class)
class SenderTests {

    private static final RestClient REST = RestClient.create();

    private static final WebClient WEB = WebClient.create();

    private static final String REAL_IS_STUBBED = "module-test.http.real.passthrough=false";

    @Test
    void aTestThatRunsAloneOwnsTheSharedThreads() {
        Cases.pass(AloneCase.class);
    }

    @Test
    void parallelTestsKeepTheirRequestsApartAndAPlainOneIsUntouched() {
        var results = Runs.inParallel(ParallelCase.class, PlainCase.class);

        assertThat(Cases.failuresIn(results)).isEmpty();
        assertThat(results.testEvents().succeeded().count()).isEqualTo(4);
    }

    @Test
    void anUndeclaredOriginIsRefusedOnAnyThread() {
        assertThat(Cases.failureOf(UndeclaredCase.class)).hasMessageContainingAll("/thread", "/reactor");
    }

    @Test
    void aLateRequestReachesNeitherTheNextTestNorTheWorld() {
        Cases.pass(LateCase.class);
    }

    @Test
    void aClientThatABeanKeptInAStaticFieldGoesOnWorking() throws Exception {
        Cases.pass(KeptCase.class);

        assertThat(KeptCase.Keeper.get(Decoy.REAL.http("/"))).isEqualTo("real");
    }

    private static String get(RestClient client, String url) {
        return client.get().uri(url).retrieve().body(String.class);
    }

    private static Mono<String> get(WebClient client, String url) {
        return client.get().uri(url).retrieve().bodyToMono(String.class);
    }

    /** The result, or the exception. */
    private static Object onNewThread(Callable<?> work) throws InterruptedException {
        AtomicReference<Object> outcome = new AtomicReference<>();
        Thread thread = start(work, outcome);
        thread.join();
        return outcome.get();
    }

    private static Thread start(Callable<?> work, AtomicReference<Object> outcome) {
        Thread thread = new Thread(() -> {
            try {
                outcome.set(work.call());
            } catch (Exception ex) {
                outcome.set(ex);
            }
        });
        thread.start();
        return thread;
    }

    private static String onSharedThread(Callable<String> work) {
        return Mono.fromCallable(work)
                .subscribeOn(Schedulers.fromExecutor(ForkJoinPool.commonPool()::execute))
                .block();
    }

    private static String onReactorThread(Callable<String> work) {
        return Mono.fromCallable(work).subscribeOn(Schedulers.boundedElastic()).block();
    }

    @HttpTest
    static class AloneCase {
        @RepeatedTest(2)
        void sendsWithStaticClients() throws Exception {
            String url = Decoy.CAPTURED.https("/ping");

            assertThat(onNewThread(() -> get(REST, url))).isEqualTo("pong");
            assertThat(IntStream.range(0, 8)
                            .parallel()
                            .mapToObj(i -> get(REST, url))
                            .toList())
                    .containsOnly("pong");
            assertThat(Mono.delay(Duration.ofMillis(1)).then(get(WEB, url)).block())
                    .isEqualTo("pong");
        }
    }

    @HttpTest
    static class UndeclaredCase {
        @Test
        void sends() throws Exception {
            onNewThread(() -> get(REST, Decoy.UNDECLARED.http("/thread")));
            assertThatException().isThrownBy(() -> onReactorThread(() -> get(REST, Decoy.UNDECLARED.http("/reactor"))));
        }
    }

    static class Own {
        final RestClient client = RestClient.create();
    }

    @ModuleTest(
            modules = Own.class,
            properties = {HttpTest.SERVICES, REAL_IS_STUBBED})
    static class ParallelCase {

        static final Phaser ALL = new Phaser(4);

        final RestClient field = RestClient.create();

        static void meet() throws Exception {
            ALL.awaitAdvanceInterruptibly(ALL.arrive(), 30, SECONDS);
        }

        @RepeatedTest(3)
        void sends(@Autowired HttpStubs stubs, @Autowired Own own) throws Exception {
            String mine = UUID.randomUUID().toString();
            String url = Decoy.REAL.http("/");
            stubs.respond("real", "GET /", request -> ok(mine));
            meet();
            try {
                assertThat(onNewThread(() -> get(REST, url))).isEqualTo(mine);
                assertThat(onSharedThread(() -> get(field, url))).isEqualTo(mine);
                assertThat(get(WEB, url).flatMap(first -> get(WEB, url)).block())
                        .isEqualTo(mine);
                assertThat(onReactorThread(() -> get(REST, url))).isEqualTo(mine);
                assertThat(onSharedThread(() -> get(own.client, url))).isEqualTo(mine);
                assertThatException()
                        .isThrownBy(() -> onSharedThread(() -> get(REST, url)))
                        .withMessageContaining("several module tests that declare this origin are running");
            } finally {
                meet();
            }
        }
    }

    static class PlainCase {
        @Test
        void sends() throws Exception {
            String url = Decoy.REAL.http("/");
            ParallelCase.meet();
            try {
                for (Client client : Client.values()) {
                    assertThat(client.get(url)).isEqualTo("real");
                }
                assertThat(onNewThread(() -> get(REST, url))).isEqualTo("real");
                WebClient own = WebClient.create();
                assertThat(get(own, url).flatMap(first -> get(own, url)).block())
                        .isEqualTo("real");
            } finally {
                ParallelCase.meet();
            }
        }
    }

    @ModuleTest(modules = Own.class, properties = HttpTest.SERVICES)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class LateCase {

        static final Semaphore GO = new Semaphore(0);

        static final AtomicReference<Object> OUTCOME = new AtomicReference<>();

        static Thread late;

        static RestClient earlierClient;

        static String earlierUrl;

        @Test
        void first(@Autowired Own own, @Autowired HttpStubs stubs) {
            earlierClient = own.client;
            earlierUrl = stubs.server("rates").url("/count");
            late = start(
                    () -> {
                        GO.acquire();
                        return get(REST, Decoy.CAPTURED.https("/count"));
                    },
                    OUTCOME);
        }

        @Test
        void second(@Autowired HttpStubs stubs) throws Exception {
            stubs.server("rates");
            GO.release();
            late.join();

            assertThat((Exception) OUTCOME.get()).hasMessageContaining("has ended");
            assertThatException()
                    .isThrownBy(() -> onSharedThread(() -> get(earlierClient, Decoy.CAPTURED.https("/count"))))
                    .withMessageContaining("has ended");
            try (Socket uncaptured = new Socket(
                    InetAddress.getLoopbackAddress(), URI.create(earlierUrl).getPort())) {
                uncaptured.getOutputStream().write("GET /count HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
                assertThat(uncaptured.getInputStream())
                        .asString(StandardCharsets.US_ASCII)
                        .startsWith("HTTP/1.1 410");
            }
            assertThat(stubs.server("rates").getAllServeEvents()).isEmpty();
            // The test's own thread means this test, whatever URL it has kept.
            assertThat(get(REST, earlierUrl)).isEqualTo("first");
        }
    }

    @ModuleTest(modules = KeptCase.Keeper.class, properties = HttpTest.SERVICES)
    static class KeptCase {

        @RepeatedTest(2)
        void sends() throws Exception {
            assertThat(Keeper.get(Decoy.CAPTURED.https("/ping"))).isEqualTo("pong");
        }

        static class Keeper {

            static HttpClient client;

            @SuppressWarnings("StaticAssignmentInConstructor")
            Keeper() {
                if (client == null) {
                    client = HttpClient.newHttpClient();
                }
            }

            static String get(String url) throws Exception {
                return client.send(HttpRequest.newBuilder(URI.create(url)).build(), BodyHandlers.ofString())
                        .body();
            }
        }
    }
}
