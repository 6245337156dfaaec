package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;

/** The config server is the test's own, and counts its requests. */
@ModuleTest(modules = ConfigServerTests.Nothing.class, properties = "spring.config.name=remote")
class ConfigServerTests {

    static class Nothing {}

    private static final AtomicInteger REQUESTS = new AtomicInteger();

    private static HttpServer server;

    @BeforeAll
    static void startServer() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            REQUESTS.incrementAndGet();
            byte[] body =
                    "{\"name\":\"shop\",\"propertySources\":[{\"name\":\"real\",\"source\":{\"motto\":\"real\"}}]}"
                            .getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().add("Content-Type", "application/json");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        System.setProperty(
                "config.url", "http://127.0.0.1:" + server.getAddress().getPort());
    }

    @AfterEach
    void forgetRequests() {
        REQUESTS.set(0);
    }

    @AfterAll
    static void stopServer() {
        server.stop(0);
        System.clearProperty("config.url");
    }

    @Nested
    @ModuleTest(properties = "import.mode=optional:")
    class AnOptionalImport {
        @Test
        void isSkippedAndReported(@Autowired ModuleSlice slice) {
            assertThat(REQUESTS).hasValue(0);
            assertThat(slice.report()).contains("Optional imports that were skipped", System.getProperty("config.url"));
        }
    }

    @ModuleTest(modules = Nothing.class, properties = "spring.config.name=remote")
    static class RequiredCase {
        @Test
        void test() {}
    }

    @Test
    @Preset("off")
    void aRequiredOneFailsWithTheLineThatThisTestHas() {
        Throwable failure = EngineTestKit.engine("junit-jupiter")
                .selectors(DiscoverySelectors.selectClass(RequiredCase.class))
                .execute()
                .allEvents()
                .failed()
                .list()
                .get(0)
                .getRequiredPayload(TestExecutionResult.class)
                .getThrowable()
                .orElseThrow();

        assertThat(failure).hasMessageContaining("spring.cloud.config.enabled: false");
        assertThat(REQUESTS).hasValue(0);
    }

    @RepeatedTest(2)
    @Preset("by-url")
    void aDeclaredUrlGetsItsStubs(@Value("${motto} ${greeting}") String values) {
        assertThat(values).isEqualTo("stubbed local");
        assertThat(REQUESTS).hasValue(0);
    }

    @Test
    @Preset("by-property")
    void soDoesADeclaredProperty(@Value("${motto}") String motto) {
        assertThat(motto).isEqualTo("stubbed");
        assertThat(REQUESTS).hasValue(0);
    }

    @Test
    @Preset("real")
    void passthroughReadsTheRealServer(@Value("${motto}") String motto) {
        assertThat(motto).isEqualTo("real");
    }
}
