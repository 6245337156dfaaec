package io.moduletest.integration.micrometer;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import java.util.List;

/** Meters and observations are real, and stay in memory. */
final class MicrometerIntegration implements InfrastructureRules {

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(
                InfrastructurePart.of(MetersAutoConfiguration.class)
                        .supplying("io.micrometer.core.instrument.MeterRegistry")
                        .when(usage -> usage.has("io.micrometer.core.instrument.binder.MeterBinder"))
                        .orElse((type, beans) -> new SimpleMeterRegistry()),
                InfrastructurePart.of(ObservationsAutoConfiguration.class)
                        .supplying("io.micrometer.observation.ObservationRegistry")
                        .orElse((type, beans) -> ObservationRegistry.create()));
    }
}
