package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.springframework.test.web.client.match.MockRestRequestMatchers.requestTo;
import static org.springframework.test.web.client.response.MockRestResponseCreators.withSuccess;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.http.MediaType;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.test.web.client.MockRestServiceServer;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

@ExtendWith(Decoy.Watch.class)
@SuppressWarnings("removal")
class BootBuilderTests {

    private static final String NO_REDIRECT = "module-test.redirect=false";

    @Test
    void withoutRedirectAnUndeclaredOriginIsStillRefused() {
        assertThat(Cases.failureOf(UndeclaredCase.class))
                .hasMessageContainingAll(
                        "Refused GET " + Decoy.UNDECLARED.http("/rest"),
                        "Refused GET " + Decoy.UNDECLARED.http("/template"),
                        "Refused GET " + Decoy.UNDECLARED.http("/web"));
    }

    record Builders(RestClient.Builder rest, RestTemplateBuilder template, WebClient.Builder web) {

        String byRestClient(String url) {
            return rest.clone().build().get().uri(url).retrieve().body(String.class);
        }

        String byRestTemplate(String url) {
            return template.build().getForObject(url, String.class);
        }

        String byWebClient(String url) {
            return web.baseUrl(url)
                    .build()
                    .get()
                    .retrieve()
                    .bodyToMono(String.class)
                    .block();
        }
    }

    abstract static class Contract {

        @Autowired
        Builders builders;

        @Autowired
        HttpStubs stubs;

        @Test
        void capturesAllThree() {
            String url = Decoy.CAPTURED.https("/count");

            assertThat(builders.byRestClient(url)).isEqualTo("first");
            assertThat(builders.byRestTemplate(url)).isEqualTo("second");
            assertThat(builders.byWebClient(url)).isEqualTo("later");
        }

        @Test
        void capturesABuilderThatWasGivenItsOwnTransport() {
            stubs.respond("rates", "GET /who", request -> ok(request.getHeader("User-Agent")));
            builders.rest().requestFactory(new SimpleClientHttpRequestFactory());

            assertThat(builders.byRestClient(Decoy.CAPTURED.https("/who"))).startsWith("Java/");
        }

        @Test
        void leavesMockRestServiceServerAlone() {
            MockRestServiceServer.bindTo(builders.rest())
                    .bufferContent()
                    .build()
                    .expect(requestTo(Decoy.CAPTURED.https("/ping")))
                    .andRespond(withSuccess("mocked", MediaType.TEXT_PLAIN));

            assertThat(builders.byRestClient(Decoy.CAPTURED.https("/ping"))).isEqualTo("mocked");
        }
    }

    @Nested
    @ModuleTest(modules = Builders.class, properties = HttpTest.SERVICES)
    class WithRedirect extends Contract {}

    @Nested
    @ModuleTest(
            modules = Builders.class,
            properties = {HttpTest.SERVICES, NO_REDIRECT, "module-test.http.real.passthrough=false"})
    class WithoutRedirect extends Contract {

        @Test
        void leavesAClientThatWasBuiltByHandAlone() {
            stubs.respond("real", "GET /", request -> ok("stubbed"));

            assertThat(builders.byRestClient(Decoy.REAL.http("/"))).isEqualTo("stubbed");
            assertThat(Client.JDK.get(Decoy.REAL.http("/"))).isEqualTo("real");
        }
    }

    @ModuleTest(modules = Builders.class, properties = NO_REDIRECT)
    static class UndeclaredCase {
        @Test
        void calls(@Autowired Builders builders) {
            assertThatException().isThrownBy(() -> builders.byRestClient(Decoy.UNDECLARED.http("/rest")));
            assertThatException().isThrownBy(() -> builders.byRestTemplate(Decoy.UNDECLARED.http("/template")));
            assertThatException().isThrownBy(() -> builders.byWebClient(Decoy.UNDECLARED.http("/web")));
        }
    }
}
