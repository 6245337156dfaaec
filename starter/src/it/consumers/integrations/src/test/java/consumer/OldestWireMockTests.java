package consumer;

import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.getRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.urlEqualTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import com.github.tomakehurst.wiremock.WireMockServer;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.http.HttpStubs;
import java.io.IOException;
import java.net.ConnectException;
import java.util.Map;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.MediaType;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;

@ModuleTest(OldestWireMockTests.Rates.class)
class OldestWireMockTests {

    @Autowired
    Rates rates;

    @Autowired
    HttpStubs http;

    @Test
    void theConsumerDecidesTheVersion() {
        assertThat(WireMockServer.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .getPath())
                .endsWith("wiremock-standalone-3.9.2.jar");
    }

    @Test
    void aDeclaredStubAnswersAndIsVerified() {
        assertThat(rates.get("/ping")).isEqualTo("pong");

        http.server("rates").verify(1, getRequestedFor(urlEqualTo("/ping")));
    }

    @RepeatedTest(2)
    void aStubMatchesPartOfABodyAndStartsItsSequenceAnewInEachTest() {
        Map<String, Object> order = Map.of("currency", "EUR", "amount", 10);

        assertThatThrownBy(() -> rates.post("/orders", order)).isInstanceOf(HttpClientErrorException.Conflict.class);
        assertThat(rates.post("/orders", order)).isEqualTo("placed");
    }

    @Test
    void respondSeesThePathsVariables() {
        http.respond(
                "rates",
                "GET /rates/{currency}",
                request -> ok(request.getPathParameters().get("currency")));

        assertThat(rates.get("/rates/NOK")).isEqualTo("NOK");
    }

    @Test
    void aMappingFileFillsInItsBodyFile() {
        assertThat(rates.get("/greeting?name=Ada")).isEqualToIgnoringNewLines("Hello, Ada");
    }

    @Test
    void aFaultReachesTheClient() {
        assertThatThrownBy(() -> rates.get("/broken"))
                .isInstanceOf(RestClientException.class)
                .hasCauseInstanceOf(IOException.class);
    }

    @Test
    void resetAllGoesBackToTheDeclaredStubs() {
        http.server("rates").stubFor(get("/ping").willReturn(ok("from Java")));
        assertThat(rates.get("/ping")).isEqualTo("from Java");

        http.server("rates").resetAll();
        assertThat(rates.get("/ping")).isEqualTo("pong");
    }

    @Test
    void aStoppedServerRefusesConnectionsUntilItIsStarted() {
        http.server("rates").stop();
        assertThatThrownBy(() -> rates.get("/ping")).hasCauseInstanceOf(ConnectException.class);

        http.server("rates").start();
        assertThat(rates.get("/ping")).isEqualTo("pong");
    }

    @Test
    void aRequestThatNoStubMatchesFailsTheTest() {
        assertThat(failureOf(MistypedPathCase.class))
                .hasMessageContaining("No stub of 'rates' matches GET /pnig")
                .hasMessageContaining("Nearest stub: GET /ping");
    }

    @Test
    void anUnmetTimesFailsTheTest() {
        assertThat(failureOf(TooFewRequestsCase.class)).hasMessageContaining("GET /ping");
    }

    private static Throwable failureOf(Class<?> fixture) {
        return EngineTestKit.engine("junit-jupiter")
                .selectors(selectClass(fixture))
                .execute()
                .testEvents()
                .failed()
                .stream()
                .flatMap(event -> event.getRequiredPayload(TestExecutionResult.class).getThrowable().stream())
                .findFirst()
                .orElseThrow();
    }

    @ModuleTest(Rates.class)
    static class MistypedPathCase {

        @Test
        void swallowsTheError(@Autowired Rates rates) {
            assertThatThrownBy(() -> rates.get("/pnig")).isInstanceOf(HttpClientErrorException.NotFound.class);
        }
    }

    @ModuleTest(Rates.class)
    static class TooFewRequestsCase {

        @Test
        @Preset("two-pings")
        void pingsOnce(@Autowired Rates rates) {
            rates.get("/ping");
        }
    }

    static class Rates {

        private final RestClient client;

        Rates(RestClient.Builder builder, @Value("${rates.url}") String url) {
            this.client = builder.baseUrl(url).build();
        }

        String get(String path) {
            return client.get().uri(path).retrieve().body(String.class);
        }

        String post(String path, Object body) {
            return client.post()
                    .uri(path)
                    .contentType(MediaType.APPLICATION_JSON)
                    .body(body)
                    .retrieve()
                    .body(String.class);
        }
    }
}
