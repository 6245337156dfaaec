package io.moduletest.integration;

import io.moduletest.redirect.MethodPatch;
import io.moduletest.scope.ThreadRules;
import io.moduletest.time.TimeRules;
import io.moduletest.time.hooks.ParkPatches;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Awaitility evaluates a test's conditions on a thread of its own. */
final class AwaitilityIntegration implements ThreadRules, TimeRules {

    @Override
    public List<String> waitingTools() {
        return List.of("org.awaitility.");
    }

    @Override
    public List<String> realTime() {
        return waitingTools();
    }

    @Override
    public List<MethodPatch> timePatches() {
        return List.of(ParkPatches.pacing(
                "org.awaitility.core.Uninterruptibles",
                "sleepUninterruptibly(J",
                call -> ((TimeUnit) call[2]).toNanos((Long) call[1])));
    }

    @Override
    public List<String> helperThreads() {
        return List.of("awaitility");
    }
}
