package io.moduletest.integration.micrometer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verifyNoInteractions;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

class ObservationTests {

    record Oven(ObservationRegistry observations) {
        String bake() {
            return Observation.createNotStarted("bake", observations).observe(() -> "bread");
        }
    }

    @Nested
    @ModuleTest(Oven.class)
    class WithTheSlicesMeters {
        @RepeatedTest(2)
        void anObservationIsTimed(@Autowired Oven oven, @Autowired MeterRegistry meters) {
            oven.bake();

            assertThat(meters.get("bake").timer().count()).isOne();
        }
    }

    @Nested
    @ModuleTest(modules = Oven.class, mock = MeterRegistry.class)
    class WithMockedMeters {
        @Test
        void anObservationLeavesThemAlone(@Autowired Oven oven, @Autowired MeterRegistry meters) {
            assertThat(oven.bake()).isEqualTo("bread");
            verifyNoInteractions(meters);
        }
    }
}
