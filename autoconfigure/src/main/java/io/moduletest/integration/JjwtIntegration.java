package io.moduletest.integration;

import io.moduletest.time.TimeRules;
import java.util.List;

/** JJWT checks a token's timestamps in virtual time. */
final class JjwtIntegration implements TimeRules {

    @Override
    public List<String> redirectedClasses() {
        return List.of("io.jsonwebtoken.impl.DefaultClock");
    }
}
