package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.springframework.security.config.Customizer.withDefaults;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.mockOidcLogin;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.reactive.EnableWebFluxSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.client.registration.ReactiveClientRegistrationRepository;
import org.springframework.security.oauth2.client.web.server.ServerOAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.core.DefaultOAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@ModuleTest(modules = ReactiveOAuth2Tests.Profile.class, properties = "spring.main.web-application-type=reactive")
class ReactiveOAuth2Tests {

    @Autowired
    WebTestClient client;

    @Nested
    @ModuleTest(Login.class)
    class WithLogin {

        @Test
        void theRepositoriesAreMocks(@Autowired ModuleSlice slice) {
            assertThat(slice.mocks().values())
                    .hasAtLeastOneElementOfType(ReactiveClientRegistrationRepository.class)
                    .hasAtLeastOneElementOfType(ServerOAuth2AuthorizedClientRepository.class);
        }

        @Test
        void oidcLoginWorks() {
            client.get().uri("/name").exchange().expectStatus().isFound();

            client.mutateWith(mockOidcLogin().idToken(token -> token.subject("ada")))
                    .get()
                    .uri("/name")
                    .exchange()
                    .expectBody(String.class)
                    .isEqualTo("ada");
        }
    }

    @Nested
    @ModuleTest(Jwts.class)
    class WithAResourceServerForJwts {

        @Test
        void theDecoderIsAMock(@Autowired ReactiveJwtDecoder decoder) {
            given(decoder.decode("t-1"))
                    .willReturn(Mono.just(Jwt.withTokenValue("t-1")
                            .header("alg", "RS256")
                            .subject("ada")
                            .build()));

            assertThat(nameFor("t-1")).isEqualTo("ada");
        }
    }

    @Nested
    @ModuleTest(OpaqueTokens.class)
    class WithAResourceServerForOpaqueTokens {

        @Test
        void theIntrospectorIsAMock(@Autowired ReactiveOpaqueTokenIntrospector introspector) {
            given(introspector.introspect("t-1"))
                    .willReturn(Mono.just(new DefaultOAuth2AuthenticatedPrincipal(Map.of("sub", "ada"), List.of())));

            assertThat(nameFor("t-1")).isEqualTo("ada");
        }
    }

    private String nameFor(String token) {
        return client.get()
                .uri("/name")
                .headers(headers -> headers.setBearerAuth(token))
                .exchange()
                .expectBody(String.class)
                .returnResult()
                .getResponseBody();
    }

    @RestController
    static class Profile {

        @GetMapping("/name")
        Mono<String> name(Mono<Principal> user) {
            return user.map(Principal::getName);
        }
    }

    @Configuration
    @EnableWebFluxSecurity
    static class Login {

        @Bean
        SecurityWebFilterChain chain(ServerHttpSecurity http) {
            return http.authorizeExchange(exchanges -> exchanges.anyExchange().authenticated())
                    .oauth2Login(withDefaults())
                    .build();
        }
    }

    @Configuration
    @EnableWebFluxSecurity
    static class Jwts {

        @Bean
        SecurityWebFilterChain chain(ServerHttpSecurity http) {
            return http.oauth2ResourceServer(server -> server.jwt(withDefaults()))
                    .build();
        }
    }

    @Configuration
    @EnableWebFluxSecurity
    static class OpaqueTokens {

        @Bean
        SecurityWebFilterChain chain(ServerHttpSecurity http) {
            return http.oauth2ResourceServer(server -> server.opaqueToken(withDefaults()))
                    .build();
        }
    }
}
