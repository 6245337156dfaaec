package io.moduletest.integration.guava;

import io.moduletest.time.TimeRules;
import java.util.List;
import java.util.concurrent.Future;
import org.springframework.util.ClassUtils;

/** Waits for Guava's futures are virtual, and what its helpers make is their caller's. */
final class GuavaIntegration implements TimeRules {

    /** By the end of the name, since many libraries carry a relocated copy of Guava. */
    @Override
    public boolean isWatchable(Future<?> future) {
        return ClassUtils.getAllInterfacesAsSet(future).stream()
                .anyMatch(type -> type.getName().endsWith("common.util.concurrent.ListenableFuture"));
    }

    @Override
    public List<String> threadMakers() {
        return List.of("com.google.common.util.concurrent.");
    }
}
