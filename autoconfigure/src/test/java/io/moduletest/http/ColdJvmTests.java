package io.moduletest.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.testing.ColdJvm;
import java.io.ByteArrayInputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.client.RestClient;

/** What only the first test of a JVM can show. */
class ColdJvmTests {

    private static final String BOUNDARY = "-- the first use of a service";

    private static final Pattern COSTLY =
            Pattern.compile(" (wiremock\\.|jdk\\.internal\\.net\\.http\\.|reactor\\.netty\\.http\\.)|\\.StubEndpoint ");

    @Test
    void theFirstCallsWorkQuietlyAndNothingIsLoadedBeforeThem(@TempDir Path folder) throws Exception {
        ColdJvm jvm = ColdJvm.run(folder, Main.class, "-Xlog:class+load");

        assertThat(jvm.errors()).doesNotContainIgnoringCase("slf4j", "wiremock", "jetty");
        String[] output = jvm.output().split(BOUNDARY, 2);
        assertThat(output[0].lines().filter(COSTLY.asPredicate())).isEmpty();
        assertThat(output[1].lines().filter(line -> !line.contains("[class,load]")))
                .allMatch(String::isBlank);
    }

    static final class Main {
        public static void main(String[] arguments) {
            Cases.pass(UnusedCase.class);
            System.out.println(BOUNDARY);
            Cases.pass(FirstCallsCase.class);
            Cases.pass(MockedFirstCase.class);
        }
    }

    @HttpTest
    static class MockedFirstCase {

        @Test
        void capturesATransportThatMockitoWasTheFirstToLoad() {
            assertThat(mock(Mentions.class).factory()).isNull();

            assertThat(Sender.get()).isEqualTo("pong");
        }

        static final class Mentions {

            List<SimpleClientHttpRequestFactory> all;

            Supplier<SimpleClientHttpRequestFactory> factory() {
                return null;
            }
        }

        static final class Sender {
            static String get() {
                return RestClient.builder()
                        .requestFactory(new SimpleClientHttpRequestFactory())
                        .build()
                        .get()
                        .uri(Decoy.CAPTURED.https("/ping"))
                        .retrieve()
                        .body(String.class);
            }
        }
    }

    @HttpTest
    static class UnusedCase {
        @Test
        void usesNoService() {}
    }

    @ExtendWith(Decoy.Watch.class)
    @ModuleTest(modules = FirstCallsCase.Impatient.class, properties = HttpTest.SERVICES)
    static class FirstCallsCase {

        @Test
        void streamsTheJdkClientsFirstRequest(@Autowired Impatient impatient, @Autowired HttpStubs stubs)
                throws Exception {
            assertThat(impatient.status).isEqualTo(200);
            byte[] body = "0123456789abcdef".repeat(4096).getBytes(StandardCharsets.US_ASCII);
            HttpRequest post = HttpRequest.newBuilder(
                            URI.create(stubs.server("rates").url("/upload")))
                    .POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)))
                    .build();

            assertThat(HttpClient.newHttpClient()
                            .send(post, BodyHandlers.discarding())
                            .statusCode())
                    .isEqualTo(201);
            assertThat(stubs.server("rates")
                            .getAllServeEvents()
                            .get(0)
                            .getRequest()
                            .getBody())
                    .isEqualTo(body);
        }

        /** Uses a client that is not rewritten, so nothing but the property can have waited for the server. */
        static class Impatient {

            final int status;

            Impatient(@Value("${rates.url}") URI url) throws Exception {
                HttpURLConnection connection =
                        (HttpURLConnection) url.resolve("/ping").toURL().openConnection();
                connection.setReadTimeout(200);
                status = connection.getResponseCode();
            }
        }
    }
}
