package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.github.tomakehurst.wiremock.WireMockServer;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

@ExtendWith(Decoy.Watch.class)
class IsolationTests {

    private static final RestClient POOLED_WITHOUT_RETRIES = RestClient.builder()
            .requestFactory(new HttpComponentsClientHttpRequestFactory(
                    HttpClients.custom().disableAutomaticRetries().build()))
            .build();

    @Test
    void nothingThatATestDoesToItsServerCarriesOver() {
        Cases.pass(VandalCase.class);
    }

    @Test
    void norWhenTheTestsShareAContext() {
        Cases.pass(SharedContextCase.class);
    }

    @Test
    void parallelTestsShareAFewPortsAndLeaveNoClientsRunning() {
        long selectors = selectorThreads();

        var results = Runs.inParallel(CrowdCase.class);

        assertThat(Cases.failuresIn(results)).isEmpty();
        assertThat(results.testEvents().succeeded().count()).isEqualTo(CrowdCase.TESTS);
        assertThat(CrowdCase.PORTS).hasSizeLessThan(CrowdCase.TESTS / 2);
        await().atMost(Duration.ofSeconds(2))
                .untilAsserted(() -> assertThat(selectorThreads()).isLessThanOrEqualTo(selectors));
    }

    private static long selectorThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().endsWith("-SelectorManager"))
                .count();
    }

    abstract static class Vandal {

        @RepeatedTest(12)
        void findsTheServerAsDeclared(@Autowired HttpStubs stubs, RepetitionInfo repetition) {
            WireMockServer server = stubs.server("rates");
            AtomicInteger heard = new AtomicInteger();
            server.addMockServiceRequestListener((request, response) -> {
                if (heard.incrementAndGet() > 2) {
                    throw new IllegalStateException("the listener of an earlier test");
                }
            });
            assertThat(server.getAllServeEvents()).isEmpty();
            assertThat(server.getAllScenarios().getScenarios()).isEmpty();
            assertThat(server.getGlobalSettings().getSettings().getFixedDelay()).isNull();
            assertThat(call(server, "/count")).isEqualTo("first");
            assertThat(call(server, "/ping")).isEqualTo("pong");
            assertThat(heard).hasValue(2);

            server.stubFor(get("/ping").persistent().inScenario("s").willReturn(ok("left over")));
            server.setGlobalFixedDelay(60_000);
            if (repetition.getCurrentRepetition() % 4 == 0) {
                server.stop();
            }
        }

        private static String call(WireMockServer server, String path) {
            return POOLED_WITHOUT_RETRIES.get().uri(server.url(path)).retrieve().body(String.class);
        }
    }

    @HttpTest
    static class VandalCase extends Vandal {}

    @HttpTest
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class SharedContextCase extends Vandal {}

    @ModuleTest(
            modules = CrowdCase.Clients.class,
            properties = {HttpTest.SERVICES, "spring.http.clients.imperative.factory=jdk"})
    static class CrowdCase {

        static final int TESTS = 64;

        static final Set<Integer> PORTS = ConcurrentHashMap.newKeySet();

        @RepeatedTest(TESTS)
        void getsItsOwnAnswers(@Autowired HttpStubs stubs, @Autowired Clients clients) {
            String mine = UUID.randomUUID().toString();
            String url = Decoy.CAPTURED.https("/mine");
            stubs.respond("rates", "GET /mine", request -> ok(mine));
            PORTS.add(stubs.server("rates").port());

            assertThat(clients.rest.get().uri(url).retrieve().body(String.class))
                    .isEqualTo(mine);
            assertThat(clients.web
                            .get()
                            .uri(url)
                            .retrieve()
                            .bodyToMono(String.class)
                            .block())
                    .isEqualTo(mine);
            assertThat(stubs.server("rates").getAllServeEvents()).hasSize(2);
        }

        static class Clients {

            final RestClient rest;

            final WebClient web;

            Clients(RestClient.Builder rest, WebClient.Builder web) {
                this.rest = rest.build();
                this.web = web.build();
            }
        }
    }
}
