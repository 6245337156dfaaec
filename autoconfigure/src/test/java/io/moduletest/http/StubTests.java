package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.getRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.urlEqualTo;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.WireMock;
import io.moduletest.Preset;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;

@HttpTest
class StubTests {

    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    @Autowired
    HttpStubs stubs;

    @ParameterizedTest
    @ValueSource(strings = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"})
    void answersEachMethodWithItsOwnStub(String method) throws Exception {
        HttpResponse<String> response = send(request("shop", "/verb").method(method, BodyPublishers.noBody()));

        assertThat(response.headers().firstValue("X-Verb")).contains(method.toLowerCase(Locale.ROOT));
        assertThat(response.body()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "/items/special?day=today, special",
        "/items/7?extra=1&tag=a%20b&day=today, today",
        "/items/7?tag=x&tag=a+b&day=today, today",
        "/items/7?day=today, any day",
        "/items/a%2Fb, any day",
        "/files, file",
        "/files/a/b.txt, file"
    })
    void theFirstStubThatMatchesAnswers(String path, String body) throws Exception {
        assertThat(body("shop", path)).isEqualTo(body);
    }

    @Test
    void textArrivesAsWrittenInUtf8() throws Exception {
        HttpResponse<byte[]> response =
                CLIENT.send(request("shop", "/cities/K%C3%B6ln").build(), BodyHandlers.ofByteArray());

        assertThat(response.body()).isEqualTo("Grüße ${name} {{x}}\n".getBytes(UTF_8));
        assertThat(response.headers().firstValue("Content-Type").orElseThrow())
                .isEqualToIgnoringCase("text/plain;charset=UTF-8");
    }

    @Test
    void jsonKeepsItsKeysAndDigits() throws Exception {
        HttpResponse<String> response = send(request("shop", "/json"));

        assertThat(response.body())
                .isEqualTo("{\"Price\":10.50,\"zip\":\"0123\",\"none\":null,\"tags\":[],\"city\":\"Köln\"}");
        assertThat(response.headers().allValues("Content-Type")).containsExactly("application/json");
    }

    @Test
    void aBodyFileIsTypedByItsName() throws Exception {
        HttpResponse<String> response = send(request("shop", "/file"));

        assertThat(response.body()).isEqualTo("{\"id\": \"Bestellung Nº 1\"}");
        assertThat(response.headers().allValues("Content-Type")).containsExactly("application/json");
    }

    @Test
    void declaredHeadersReplaceTheDefaultType() throws Exception {
        HttpResponse<String> response = send(request("shop", "/typed"));

        assertThat(response.headers().allValues("Content-Type")).containsExactly("application/xml");
        assertThat(response.headers().allValues("X-Two")).containsExactly("a", "b");
    }

    @Test
    void whenSelectsByHeaderAndBodyAndTheLastAnswerRepeats() throws Exception {
        String spot = "{\"id\":9,\"kind\":\"spot\",\"lines\":[{\"n\":1,\"sku\":\"a\"}]}";

        assertThat(order("k2", spot)).isEqualTo(400);
        assertThat(order("k1", "{\"kind\":\"spot\",\"lines\":[{\"n\":1},{\"n\":2}]}"))
                .isEqualTo(400);
        assertThat(order("k1", spot + " trailing")).isEqualTo(400);
        assertThat(order("k1", "")).isEqualTo(400);
        assertThat(order("k1", "exact text ")).isEqualTo(400);
        assertThat(order("k1", "exact text")).isEqualTo(202);
        assertThat(new int[] {order("k1", spot), order("k1", spot), order("k1", spot)})
                .containsExactly(503, 201, 201);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/reset", "/empty", "/chunk", "/garbage"})
    void aFaultBreaksTheConnection(String path) {
        assertThatIOException().isThrownBy(() -> body("shop", path));
        assertThat(stubs.server("shop").findAll(getRequestedFor(urlEqualTo(path))))
                .isNotEmpty();
    }

    @Test
    void aDelayIsRealTime() throws Exception {
        stubs.server("rates");
        long start = ManagementFactory.getRuntimeMXBean().getUptime();

        assertThat(body("rates", "/slow")).isEqualTo("late");

        assertThat(ManagementFactory.getRuntimeMXBean().getUptime() - start).isGreaterThanOrEqualTo(199);
    }

    @Test
    @Preset("down")
    void aPresetPutsItsStubsInFront() throws Exception {
        assertThat(body("rates", "/ping")).isEqualTo("from the preset");
        assertThat(body("rates", "/count")).isEqualTo("first");
    }

    @Test
    @Preset("down")
    void javaWinsOverYamlAtAnyPriority() throws Exception {
        stubs.server("rates").stubFor(get("/ping").atPriority(100).willReturn(ok("from java")));

        assertThat(body("rates", "/ping")).isEqualTo("from java");
        stubs.server("rates").verify(1, getRequestedFor(urlEqualTo("/ping")));
    }

    @Test
    void respondComputesTheAnswer() throws Exception {
        stubs.respond(
                "shop",
                "get /items/{id}?v=2",
                request -> ok(request.getPathParameters().get("id") + " for "
                        + request.queryParameter("who").firstValue()));

        assertThat(body("shop", "/items/a%20b?who=me&v=2")).isEqualTo("a b for me");
        assertThat(body("shop", "/items/7")).isEqualTo("any day");
    }

    @Test
    void formsAndUploadsAreParsed() throws Exception {
        stubs.respond(
                "shop", "POST /form", request -> ok(request.formParameter("a").firstValue()));
        stubs.respond(
                "shop",
                "POST /parts",
                request -> ok(request.getPart("a").getBody().asString()));
        String parts = "--x\r\nContent-Disposition: form-data; name=\"a\"\r\n\r\npart\r\n--x--\r\n";

        assertThat(post("/form", "application/x-www-form-urlencoded", "a=b+c")).isEqualTo("b c");
        assertThat(post("/parts", "multipart/form-data; boundary=x", parts)).isEqualTo("part");
    }

    @Test
    void mappingFilesAnswerAfterTheYaml() throws Exception {
        assertThat(body("legacy", "/order")).isEqualTo("{\"id\": \"Bestellung Nº 1\"}");
        assertThat(body("legacy", "/hello/you")).isEqualTo("Hello you");
        assertThat(body("legacy", "/both")).isEqualTo("from yaml");
    }

    @Test
    void aBodyFileAndItsNameCanBeTemplates() throws Exception {
        assertThat(body("legacy", "/welcome?name=Ada")).isEqualTo("Welcome, Ada");
        assertThat(body("legacy", "/letters/welcome?name=Bo")).isEqualTo("Welcome, Bo");
    }

    @Test
    void mappingFilesKeepTheirPrioritiesAndScenarios() throws Exception {
        assertThat(body("legacy", "/door")).isEqualTo("closed");
        assertThat(body("legacy", "/door")).isEqualTo("open");
    }

    @Test
    void resetAllGoesBackToTheDeclaredStubs() throws Exception {
        assertThat(body("rates", "/count")).isEqualTo("first");
        stubs.respond("rates", "GET /count", request -> ok("from java"));

        stubs.server("rates").resetAll();

        assertThat(body("rates", "/count")).isEqualTo("first");
    }

    @Test
    void eachServiceHasItsOwnServer() {
        assertThat(stubs.server("shop").baseUrl())
                .startsWith("http://127.0.0.1:")
                .isNotEqualTo(stubs.server("rates").baseUrl());
    }

    @Test
    void wireMocksRemoteApiWorks() throws Exception {
        new WireMock("127.0.0.1", stubs.server("shop").port())
                .register(get("/remote").willReturn(ok("remote")));

        assertThat(body("shop", "/remote")).isEqualTo("remote");
    }

    @Test
    void aStoppedServerRefusesConnectionsUntilItIsStarted() throws Exception {
        WireMockServer server = stubs.server("rates");

        server.stop();
        assertThatIOException().isThrownBy(() -> body("rates", "/ping")).isInstanceOf(ConnectException.class);

        server.start();
        assertThat(body("rates", "/ping")).isEqualTo("pong");
    }

    @Test
    void mistakesAreNamed() {
        assertThatIllegalStateException()
                .isThrownBy(() -> stubs.server("ratse"))
                .withMessage("There is no HTTP service 'ratse' under module-test.http. Did you mean 'rates'?");
        assertThatIllegalStateException()
                .isThrownBy(() -> stubs.server("real"))
                .withMessageContainingAll("services.yml:", "passthrough");
        assertThatIllegalStateException()
                .isThrownBy(() -> stubs.respond("shop", "FETCH items", request -> ok()))
                .withMessageStartingWith("HttpStubs.respond: ");
        assertThatIllegalStateException()
                .isThrownBy(() -> stubs.server("broken"))
                .withMessageContainingAll("services.yml:", "typo.json is not a WireMock mapping", "methd");
    }

    private String post(String path, String type, String body) throws Exception {
        return send(request("shop", path).header("Content-Type", type).POST(BodyPublishers.ofString(body)))
                .body();
    }

    private int order(String key, String body) throws Exception {
        return send(request("shop", "/orders").header("X-Key", key).POST(BodyPublishers.ofString(body)))
                .statusCode();
    }

    private String body(String service, String path) throws IOException, InterruptedException {
        return send(request(service, path)).body();
    }

    private HttpRequest.Builder request(String service, String path) {
        return HttpRequest.newBuilder(URI.create(stubs.server(service).url(path)));
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return CLIENT.send(request.build(), BodyHandlers.ofString());
    }
}
