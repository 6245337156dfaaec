package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.springframework.security.config.Customizer.withDefaults;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.oauth2Client;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.oauth2Login;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.oidcLogin;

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
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.web.OAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.DefaultOAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@ModuleTest(OAuth2Tests.Profile.class)
class OAuth2Tests {

    @Autowired
    MockMvcTester mvc;

    @Nested
    @ModuleTest(Login.class)
    class WithLogin {

        @Test
        void theRepositoriesAreMocks(@Autowired ModuleSlice slice) {
            assertThat(slice.mocks().values())
                    .hasAtLeastOneElementOfType(ClientRegistrationRepository.class)
                    .hasAtLeastOneElementOfType(OAuth2AuthorizedClientRepository.class);
        }

        @Test
        void aStrangerIsSentToLogIn() {
            assertThat(mvc.get().uri("/name")).hasStatus(302).redirectedUrl().endsWith("/login");
        }

        @Test
        void oidcLoginWorks() {
            assertThat(mvc.get()
                            .uri("/email")
                            .with(oidcLogin().idToken(token -> token.claim("email", "ada@example.com"))))
                    .hasBodyTextEqualTo("ada@example.com");
        }

        @Test
        void oauth2LoginWorks() {
            assertThat(mvc.get().uri("/name").with(oauth2Login().attributes(user -> user.put("sub", "ada"))))
                    .hasBodyTextEqualTo("ada");
        }

        @Test
        void theChainReadsTheMockOfTheRegistrations(@Autowired ClientRegistrationRepository registrations) {
            given(registrations.findByRegistrationId("acme"))
                    .willReturn(ClientRegistration.withRegistrationId("acme")
                            .clientId("shop")
                            .authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
                            .redirectUri("{baseUrl}/back")
                            .authorizationUri("/acme/authorize")
                            .tokenUri("/acme/token")
                            .build());

            assertThat(mvc.get().uri("/oauth2/authorization/acme"))
                    .redirectedUrl()
                    .startsWith("/acme/authorize?")
                    .contains("client_id=shop");
        }
    }

    @Nested
    @ModuleTest(Client.class)
    class WithAClient {

        @Test
        void theRepositoriesAreMocks(@Autowired ModuleSlice slice) {
            assertThat(slice.mocks().values())
                    .hasAtLeastOneElementOfType(ClientRegistrationRepository.class)
                    .hasAtLeastOneElementOfType(OAuth2AuthorizedClientRepository.class);
        }

        @Test
        void anAuthorizedClientReachesTheController() {
            assertThat(mvc.get().uri("/client").with(oauth2Client("acme"))).hasBodyTextEqualTo("acme");
        }
    }

    @Nested
    @ModuleTest(OpaqueTokens.class)
    class WithAResourceServer {

        @Test
        void theIntrospectorIsAMock(@Autowired OpaqueTokenIntrospector introspector) {
            given(introspector.introspect("t-1"))
                    .willReturn(new DefaultOAuth2AuthenticatedPrincipal(Map.of("sub", "ada"), List.of()));

            assertThat(mvc.get().uri("/name")).hasStatus(401);
            assertThat(mvc.get().uri("/name").header("Authorization", "Bearer t-1"))
                    .hasBodyTextEqualTo("ada");
        }
    }

    @RestController
    static class Profile {

        @GetMapping("/name")
        String name(Principal user) {
            return user.getName();
        }

        @GetMapping("/email")
        String email(@AuthenticationPrincipal OidcUser user) {
            return user.getEmail();
        }

        @GetMapping("/client")
        String client(@RegisteredOAuth2AuthorizedClient("acme") OAuth2AuthorizedClient client) {
            return client.getClientRegistration().getRegistrationId();
        }
    }

    @Configuration
    static class Login {

        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .oauth2Login(withDefaults())
                    .build();
        }
    }

    @Configuration
    static class Client {

        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.oauth2Client(withDefaults()).build();
        }
    }

    @Configuration
    static class OpaqueTokens {

        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .oauth2ResourceServer(server -> server.opaqueToken(withDefaults()))
                    .build();
        }
    }
}
