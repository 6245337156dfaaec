package io.moduletest.integration;

import io.moduletest.scope.ThreadRules;
import java.util.List;

/** Awaitility evaluates a test's conditions on a thread of its own. */
final class AwaitilityIntegration implements ThreadRules {

    @Override
    public List<String> helperThreads() {
        return List.of("awaitility");
    }
}
