package io.moduletest.slice;

import io.moduletest.modules.RecordedDefinitions;
import io.moduletest.setup.SliceSetup;
import io.moduletest.wiring.MockPlan;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * What the first test of a class worked out in one environment, for its other tests to replay. Both values are
 * immutable, and null until a test has shown that they hold for the others too.
 */
record ReplayCache(
        AtomicReference<@Nullable RecordedDefinitions> definitions, AtomicReference<@Nullable MockPlan> plan) {

    static ReplayCache of(SliceSetup setup) {
        return setup.test()
                .shared(
                        setup.environment(),
                        ReplayCache.class,
                        () -> new ReplayCache(
                                new AtomicReference<@Nullable RecordedDefinitions>(),
                                new AtomicReference<@Nullable MockPlan>()));
    }
}
