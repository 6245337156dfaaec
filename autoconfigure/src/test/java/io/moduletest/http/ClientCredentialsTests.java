package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Duration;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.ReactiveOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.web.client.OAuth2ClientHttpRequestInterceptor;
import org.springframework.security.oauth2.client.web.reactive.function.client.ServerOAuth2AuthorizedClientExchangeFilterFunction;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

@ExtendWith(Decoy.Watch.class)
class ClientCredentialsTests {

    static final String CONFIG = "spring.config.import=classpath:http/oauth2.yml";
    static final String BY_URL = "module-test.http.auth.url=https://${decoy.captured}";

    @Nested
    @ModuleTest(
            modules = Billing.class,
            properties = {CONFIG, BY_URL})
    class Blocking {

        @RepeatedTest(2)
        void keepsItsTokenUntilThatExpiresInVirtualTime(
                @Autowired Billing billing, @Autowired HttpStubs http, @Autowired Flusher flusher) {
            echoToken(http);

            assertThat(billing.call()).isEqualTo("Bearer first");
            flusher.advance(Duration.ofMinutes(58));
            assertThat(billing.call()).isEqualTo("Bearer first");
            flusher.advance(Duration.ofMinutes(2));
            assertThat(billing.call()).isEqualTo("Bearer second");
        }
    }

    @Nested
    @ModuleTest(
            modules = ReactiveBilling.class,
            properties = {
                CONFIG,
                "module-test.http.auth.url-property=spring.security.oauth2.client.provider.auth.token-uri"
            })
    class Reactive {

        @Test
        void getsItsToken(@Autowired ReactiveBilling billing, @Autowired HttpStubs http) {
            echoToken(http);

            assertThat(billing.call()).isEqualTo("Bearer first");
        }
    }

    @Nested
    @ModuleTest(
            modules = FeignBilling.class,
            properties = {
                CONFIG,
                BY_URL,
                "spring.cloud.openfeign.oauth2.enabled=true",
                "spring.cloud.openfeign.oauth2.clientRegistrationId=billing"
            })
    class ThroughFeign {

        @Test
        void getsItsToken(@Autowired FeignBilling billing, @Autowired HttpStubs http) {
            echoToken(http);

            assertThat(billing.call()).isEqualTo("Bearer first");
        }
    }

    @Nested
    @ModuleTest(modules = Billing.class, properties = CONFIG)
    class WithNoServiceForTheToken {

        @Test
        void theManagerIsAMock(@Autowired Billing billing) {
            assertThat(mockingDetails(billing.manager()).isMock()).isTrue();
        }
    }

    private static void echoToken(HttpStubs http) {
        http.respond("api", "GET /", request -> ok(request.getHeader("Authorization")));
    }

    record Billing(
            OAuth2AuthorizedClientManager manager,
            @Value("${api.url}") String url) {

        String call() {
            OAuth2ClientHttpRequestInterceptor tokens = new OAuth2ClientHttpRequestInterceptor(manager);
            tokens.setClientRegistrationIdResolver(request -> "billing");
            return RestClient.builder()
                    .requestInterceptor(tokens)
                    .build()
                    .get()
                    .uri(url + "/")
                    .retrieve()
                    .body(String.class);
        }
    }

    record ReactiveBilling(
            ReactiveOAuth2AuthorizedClientManager manager,
            @Value("${api.url}") String url) {

        String call() {
            var tokens = new ServerOAuth2AuthorizedClientExchangeFilterFunction(manager);
            tokens.setDefaultClientRegistrationId("billing");
            return WebClient.builder()
                    .filter(tokens)
                    .build()
                    .get()
                    .uri(url + "/")
                    .retrieve()
                    .bodyToMono(String.class)
                    .block();
        }
    }

    @FeignClient(name = "billing", url = "${api.url}")
    interface FeignBilling {
        @GetMapping("/")
        String call();
    }
}
