package io.moduletest.integration;

import io.moduletest.time.TimeRules;
import java.util.List;

/** Auth0's java-jwt checks a token's timestamps in virtual time. */
final class Auth0Integration implements TimeRules {

    @Override
    public List<String> redirectedClasses() {
        return List.of("com.auth0.jwt.JWTVerifier$BaseVerification");
    }
}
