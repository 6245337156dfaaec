package io.moduletest.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.mockUser;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.security.Principal;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@ModuleTest(
        value = WebFluxTests.Quotes.class,
        properties = {"spring.main.web-application-type=reactive", "spring.jackson.property-naming-strategy=SNAKE_CASE"
        })
class WebFluxTests {

    record Quote(String tickerName, Instant at) {}

    interface Market {
        Mono<String> ticker();

        void audit();
    }

    @RestController
    static class Quotes {
        @Autowired
        Market market;

        @GetMapping("/now")
        Mono<Quote> now() {
            CompletableFuture<Void> unused = CompletableFuture.runAsync(market::audit);
            return market.ticker().map(ticker -> new Quote(ticker, Instant.now()));
        }

        @GetMapping("/me")
        String me(Principal principal, @AuthenticationPrincipal UserDetails user) {
            return principal.getName() + " " + user.getAuthorities();
        }

        @GetMapping("/later")
        Mono<String> later() {
            return Mono.fromFuture(
                    CompletableFuture.supplyAsync(() -> "done", CompletableFuture.delayedExecutor(1, TimeUnit.HOURS)));
        }
    }

    @Autowired
    WebTestClient client;

    @Autowired
    Market market;

    @Autowired
    Flusher flusher;

    @Test
    void theHandlerSeesMocksAndVirtualTime() {
        given(market.ticker()).willReturn(Mono.just("ACME"));
        flusher.advance(Duration.ofDays(100));

        client.get().uri("/now").exchange().expectBody(Quote.class).isEqualTo(new Quote("ACME", flusher.now()));
        client.get()
                .uri("/now")
                .exchange()
                .expectBody()
                .jsonPath("$.ticker_name")
                .isEqualTo("ACME");
        client.get()
                .uri("/now")
                .exchange()
                .expectBody(String.class)
                .value(body -> assertThat(body).startsWith("{\"ticker_name\""));
    }

    @Test
    void whatTheHandlerQueuesWaitsForAFlush() {
        given(market.ticker()).willReturn(Mono.just("ACME"));

        client.get().uri("/now").exchange().expectStatus().isOk();
        verify(market, never()).audit();

        flusher.flush();
        verify(market).audit();
    }

    @Test
    void waitingForAFutureDrivesTheFlusher() {
        Instant start = flusher.now();

        client.get().uri("/later").exchange().expectBody(String.class).isEqualTo("done");

        assertThat(flusher.now()).isEqualTo(start.plusSeconds(3600));
    }

    @Test
    @WithMockUser("ada")
    void withoutAChainTheUserStillReachesTheHandler() {
        client.get().uri("/me").exchange().expectBody(String.class).isEqualTo("ada [ROLE_USER]");
        client.mutateWith(mockUser("bob"))
                .get()
                .uri("/me")
                .exchange()
                .expectBody(String.class)
                .isEqualTo("bob [ROLE_USER]");
    }

    @Test
    void anUnknownPathIsNotFound() {
        client.get().uri("/never").exchange().expectStatus().isNotFound();
    }

    @Configuration
    static class Security {
        @Bean
        SecurityWebFilterChain chain(ServerHttpSecurity http) {
            return http.authorizeExchange(exchanges -> exchanges.anyExchange().hasRole("TRADER"))
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }
    }

    @Nested
    @ModuleTest(Security.class)
    class Secured {
        @Test
        void refusesAStranger() {
            client.get().uri("/later").exchange().expectStatus().isUnauthorized();
        }

        @Test
        @WithMockUser(roles = "TRADER")
        void letsATraderIn() {
            client.get().uri("/later").exchange().expectStatus().isOk();
        }
    }
}
