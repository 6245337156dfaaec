package io.moduletest.integration;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Duration;
import java.util.HashMap;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.oauth2.client.OAuth2AuthorizationContext;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.RefreshTokenOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.endpoint.OAuth2AccessTokenResponse;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;
import org.springframework.session.MapSession;
import org.springframework.session.MapSessionRepository;

@ModuleTest(ExpiryTests.Anchor.class)
class ExpiryTests {

    static class Anchor {}

    @Autowired
    Flusher flusher;

    @Test
    void aSessionExpiresAfterItsInactiveIntervalAndNotBefore() {
        MapSessionRepository sessions = new MapSessionRepository(new HashMap<>());
        MapSession session = sessions.createSession();
        sessions.save(session);
        assertThat(session.getCreationTime()).isEqualTo(flusher.now());

        flusher.advance(ofMinutes(30).minusNanos(1));
        assertThat(sessions.findById(session.getId())).isNotNull();

        flusher.advance(Duration.ofNanos(1));
        assertThat(sessions.findById(session.getId())).isNull();
    }

    @Test
    void anAccessTokenIsRefreshedOnceItHasExpired() {
        RefreshTokenOAuth2AuthorizedClientProvider provider = new RefreshTokenOAuth2AuthorizedClientProvider();
        provider.setClockSkew(Duration.ZERO);
        provider.setAccessTokenResponseClient(request -> issue("second"));
        OAuth2AccessTokenResponse first = issue("first");
        ClientRegistration shop = ClientRegistration.withRegistrationId("shop")
                .clientId("shop")
                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .tokenUri("unused")
                .build();
        OAuth2AuthorizationContext context = OAuth2AuthorizationContext.withAuthorizedClient(
                        new OAuth2AuthorizedClient(shop, "ada", first.getAccessToken(), first.getRefreshToken()))
                .principal(new TestingAuthenticationToken("ada", ""))
                .build();

        flusher.advance(ofMinutes(5));
        assertThat(provider.authorize(context)).isNull();

        flusher.advance(ofSeconds(1));
        assertThat(provider.authorize(context).getAccessToken().getExpiresAt())
                .isEqualTo(flusher.now().plus(ofMinutes(5)));
    }

    @Test
    void aValidatorKeepsTheTimeOfItsTestOnAnyThread() throws Exception {
        Jwt token = Jwt.withTokenValue("token")
                .header("alg", "none")
                .notBefore(flusher.now())
                .build();
        JwtTimestampValidator validator = new JwtTimestampValidator();
        FutureTask<Boolean> refused =
                new FutureTask<>(() -> validator.validate(token).hasErrors());

        new Thread(null, refused, "foreign", 0, false).start();

        assertThat(refused.get()).isFalse();
    }

    private static OAuth2AccessTokenResponse issue(String value) {
        return OAuth2AccessTokenResponse.withToken(value)
                .tokenType(OAuth2AccessToken.TokenType.BEARER)
                .expiresIn(300)
                .refreshToken("refresh")
                .build();
    }
}
