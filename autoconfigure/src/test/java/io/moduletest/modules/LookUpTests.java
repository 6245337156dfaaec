package io.moduletest.modules;

import static io.moduletest.testing.Cases.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;

import io.moduletest.Missing;
import io.moduletest.ModuleTest;
import io.moduletest.testing.OneTest;
import java.security.Principal;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.authentication.configuration.AuthenticationConfiguration;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Beans that are looked up in the context, and so have no injection point. */
class LookUpTests {

    @RestController
    static class Profile {
        @GetMapping("/me")
        String me(Principal user) {
            return user.getName();
        }
    }

    @Configuration
    static class Tokens {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                    .build();
        }
    }

    private static Jwt tokenOf(String user) {
        return Jwt.withTokenValue("t").header("alg", "none").subject(user).build();
    }

    @Configuration
    static class OwnDecoder {
        @Bean
        JwtDecoder decoder() {
            return LookUpTests::tokenOf;
        }
    }

    @Nested
    @ModuleTest({Profile.class, Tokens.class})
    class AResourceServer {

        @Autowired
        MockMvcTester mvc;

        @RepeatedTest(2)
        void getsAMockDecoder(@Autowired JwtDecoder decoder) {
            given(decoder.decode("abc")).willReturn(tokenOf("ada"));

            assertThat(mvc.get().uri("/me")).hasStatus(401);
            assertThat(mvc.get().uri("/me").header("Authorization", "Bearer abc"))
                    .hasBodyTextEqualTo("ada");
        }

        @Nested
        @ModuleTest(OwnDecoder.class)
        class WithADecoder {
            @Test
            void usesThat() {
                assertThat(mvc.get().uri("/me").header("Authorization", "Bearer bob"))
                        .hasBodyTextEqualTo("bob");
            }
        }
    }

    @ModuleTest(value = Tokens.class, missing = Missing.FAIL)
    static class StrictCase extends OneTest {}

    @Test
    void aStrictTestGetsNoDecoder() {
        assertThat(failureOf(StrictCase.class)).hasMessageEndingWith("or add mock = JwtDecoder.class.");
    }

    static class Locator {
        final Object job;

        Locator(BeanFactory beans) {
            job = beans.getBean("nightly");
        }
    }

    @ModuleTest(Locator.class)
    static class ByNameCase extends OneTest {}

    @Test
    void aMissingNameSaysHowToSupplyIt() {
        assertThat(failureOf(ByNameCase.class))
                .hasMessageStartingWith("Cannot create the bean 'lookUpTests.Locator': ")
                .hasMessageEndingWith("or add a @MockitoBean(name = \"nightly\") field.");
    }

    @Nested
    @ModuleTest(Locator.class)
    class FollowingThatAdvice {

        @MockitoBean(name = "nightly")
        Runnable job;

        @Test
        void works(@Autowired Locator locator) {
            assertThat(locator.job).isSameAs(job);
        }
    }

    @Configuration
    static class Broker {
        @Bean
        Runnable connection() {
            throw new IllegalArgumentException("no broker");
        }
    }

    @ModuleTest(Broker.class)
    static class FailingBeanMethodCase extends OneTest {}

    @Test
    void aBeanMethodThatFailsIsNamedWithTheWayAroundIt() {
        assertThat(failureOf(FailingBeanMethodCase.class))
                .hasMessageContaining("no broker")
                .hasMessageEndingWith("It comes from LookUpTests.Broker.connection(). If the test does not need the"
                        + " real one, list its type or LookUpTests.Broker.class in 'mock'.");
    }

    record Sized(@Value("#{limits.size}") int size) {}

    @ModuleTest(Sized.class)
    static class ExpressionCase extends OneTest {}

    @Test
    void soDoesANameInAnExpression() {
        assertThat(failureOf(ExpressionCase.class))
                .hasMessageEndingWith("or add a @MockitoBean(name = \"limits\") field.");
    }

    @Configuration
    @EnableWebSecurity
    static class Logins {
        @Bean
        AuthenticationManager manager(AuthenticationConfiguration configuration) {
            return configuration.getAuthenticationManager();
        }
    }

    @Nested
    @ModuleTest(Logins.class)
    class AnAuthenticationManager {
        @Test
        void asksAMockForItsUsers(@Autowired AuthenticationManager manager, @Autowired UserDetailsService users) {
            given(users.loadUserByUsername("ada"))
                    .willReturn(User.withUsername("ada").password("{noop}pw").build());

            assertThat(manager.authenticate(new UsernamePasswordAuthenticationToken("ada", "pw"))
                            .isAuthenticated())
                    .isTrue();
        }
    }

    static class Routes {
        Routes(BeanFactory beans) {
            beans.getBean(RequestMappingHandlerMapping.class);
        }
    }

    @ModuleTest(Routes.class)
    static class NoControllerCase extends OneTest {}

    @Test
    void theHandlerMappingNeedsAController() {
        assertThat(failureOf(NoControllerCase.class))
                .hasMessageEndingWith("It comes with a controller: add one to @ModuleTest.");
    }
}
