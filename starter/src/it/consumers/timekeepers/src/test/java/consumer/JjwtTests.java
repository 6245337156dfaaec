package consumer;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jsonwebtoken.ExpiredJwtException;
import io.jsonwebtoken.JwtParser;
import io.jsonwebtoken.Jwts;
import io.jsonwebtoken.PrematureJwtException;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import javax.crypto.SecretKey;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

/** JJWT counts in milliseconds, and accepts a token at the instant of its expiry. */
@ModuleTest(JjwtTests.Tokens.class)
class JjwtTests {

    private static final SecretKey KEY = Jwts.SIG.HS256.key().build();

    private static final String ISSUED_AT_THE_START = Tokens.issue(ofMinutes(-1), ofHours(1));

    @Autowired
    Tokens tokens;

    @Autowired
    Flusher flusher;

    @Test
    void aTokenIsAcceptedUntilItExpires() {
        String token = Tokens.issue(Duration.ZERO, ofHours(1));

        flusher.advance(ofHours(1));
        assertThat(tokens.subjectOf(token)).isEqualTo("ada");

        flusher.advance(ofMillis(1));
        assertThatThrownBy(() -> tokens.subjectOf(token)).isInstanceOf(ExpiredJwtException.class);
    }

    @Test
    void aTokenIsRefusedUntilItBecomesValid() {
        String token = Tokens.issue(ofMinutes(5), ofHours(1));

        flusher.advance(ofMinutes(5).minusMillis(1));
        assertThatThrownBy(() -> tokens.subjectOf(token)).isInstanceOf(PrematureJwtException.class);

        flusher.advance(ofMillis(1));
        assertThat(tokens.subjectOf(token)).isEqualTo("ada");
    }

    @Test
    void aTokenFromAStaticFieldIsAccepted() {
        assertThat(tokens.subjectOf(ISSUED_AT_THE_START)).isEqualTo("ada");
    }

    static class Fixture {

        static final String ISSUED_IN_REAL_TIME = Tokens.issue(ofMinutes(-1), ofHours(1));
    }

    @Nested
    @ModuleTest(properties = "module-test.time.start=now")
    class StartingNow {

        @Test
        void aTokenThatWasIssuedInRealTimeIsAccepted() {
            assertThat(tokens.subjectOf(Fixture.ISSUED_IN_REAL_TIME)).isEqualTo("ada");
        }
    }

    static class Tokens {

        private final JwtParser parser = Jwts.parser().verifyWith(KEY).build();

        static String issue(Duration validAfter, Duration expiresAfter) {
            return Jwts.builder()
                    .subject("ada")
                    .notBefore(Date.from(Instant.now().plus(validAfter)))
                    .expiration(Date.from(Instant.now().plus(expiresAfter)))
                    .signWith(KEY)
                    .compact();
        }

        String subjectOf(String token) {
            return parser.parseSignedClaims(token).getPayload().getSubject();
        }
    }
}
