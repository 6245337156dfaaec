package consumer;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.auth0.jwt.JWT;
import com.auth0.jwt.JWTVerifier;
import com.auth0.jwt.algorithms.Algorithm;
import com.auth0.jwt.exceptions.IncorrectClaimException;
import com.auth0.jwt.exceptions.TokenExpiredException;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(Auth0Tests.Tokens.class)
class Auth0Tests {

    private static final Algorithm ALGORITHM = Algorithm.HMAC256("a key of thirty-two bytes or more, for tests");

    @Autowired
    Tokens tokens;

    @Autowired
    Flusher flusher;

    @Test
    void aTokenIsAcceptedUntilItExpires() {
        String token = tokens.issue(Duration.ZERO, ofHours(1));

        flusher.advance(ofHours(1).minusNanos(1));
        assertThat(tokens.subjectOf(token)).isEqualTo("ada");

        flusher.advance(ofNanos(1));
        assertThatThrownBy(() -> tokens.subjectOf(token)).isInstanceOf(TokenExpiredException.class);
    }

    @Test
    void aTokenIsRefusedUntilItBecomesValid() {
        String token = tokens.issue(ofMinutes(5), ofHours(1));

        flusher.advance(ofMinutes(5).minusNanos(1));
        assertThatThrownBy(() -> tokens.subjectOf(token)).isInstanceOf(IncorrectClaimException.class);

        flusher.advance(ofNanos(1));
        assertThat(tokens.subjectOf(token)).isEqualTo("ada");
    }

    @RepeatedTest(2)
    void aVerifierInAStaticFieldOfABeanFollowsEachTest() {
        String token = tokens.issue(Duration.ZERO, ofHours(1));

        flusher.advance(ofHours(1).minusNanos(1));
        assertThat(Tokens.SHARED_VERIFIER.verify(token).getSubject()).isEqualTo("ada");

        flusher.advance(ofNanos(1));
        assertThatThrownBy(() -> Tokens.SHARED_VERIFIER.verify(token)).isInstanceOf(TokenExpiredException.class);
    }

    static class Tokens {

        static final JWTVerifier SHARED_VERIFIER = JWT.require(ALGORITHM).build();

        private final JWTVerifier verifier = JWT.require(ALGORITHM).build();

        String issue(Duration validAfter, Duration expiresAfter) {
            return JWT.create()
                    .withSubject("ada")
                    .withIssuedAt(Instant.now())
                    .withNotBefore(Instant.now().plus(validAfter))
                    .withExpiresAt(Instant.now().plus(expiresAfter))
                    .sign(ALGORITHM);
        }

        String subjectOf(String token) {
            return verifier.verify(token).getSubject();
        }
    }
}
