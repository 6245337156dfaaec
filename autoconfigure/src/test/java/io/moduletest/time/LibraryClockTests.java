package io.moduletest.time;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import io.moduletest.ModuleTest;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtIssuedAtValidator;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;

@ModuleTest(Diary.class)
class LibraryClockTests {

    @Autowired
    Flusher flusher;

    @Test
    void springSecurityAcceptsATokenUntilItExpires() {
        Jwt token = Jwt.withTokenValue("token")
                .header("alg", "none")
                .issuedAt(Instant.now())
                .notBefore(Instant.now())
                .expiresAt(Instant.now().plus(ofMinutes(5)))
                .build();
        JwtTimestampValidator validator = new JwtTimestampValidator(Duration.ZERO);
        assertThat(new JwtIssuedAtValidator(true).validate(token).getErrors()).isEmpty();

        flusher.advance(ofMinutes(5));
        assertThat(validator.validate(token).getErrors()).isEmpty();

        flusher.advance(ofSeconds(1));
        assertThat(validator.validate(token).getErrors())
                .singleElement()
                .asString()
                .contains("expired");
    }

    @Test
    void nimbusAcceptsATokenUntilItExpires() throws Exception {
        JWTClaimsSet claims = new JWTClaimsSet.Builder()
                .expirationTime(Date.from(Instant.now().plus(ofMinutes(5))))
                .build();
        DefaultJWTClaimsVerifier<?> verifier = new DefaultJWTClaimsVerifier<>(null, Set.of("exp"));
        verifier.setMaxClockSkew(0);

        flusher.advance(ofMinutes(5).minusSeconds(1));
        verifier.verify(claims, null);

        flusher.advance(ofSeconds(1));
        assertThatThrownBy(() -> verifier.verify(claims, null)).hasMessageContaining("Expired");
    }
}
