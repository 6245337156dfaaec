package io.moduletest.integration;

import io.moduletest.time.TimeRules;
import java.util.List;

/** Nimbus checks a token's timestamps in virtual time. */
final class NimbusIntegration implements TimeRules {

    @Override
    public List<String> redirectedClasses() {
        return List.of("com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier");
    }
}
