package io.moduletest.integration.micrometer;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.observation.MeterObservationHandler;
import io.micrometer.observation.GlobalObservationConvention;
import io.micrometer.observation.ObservationFilter;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationPredicate;
import io.micrometer.observation.ObservationRegistry;
import io.moduletest.beans.BeanCandidates;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Observations that record their timers and counters, if the slice has a registry for meters. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "io.micrometer.core.instrument.MeterRegistry")
@ConditionalOnMissingBean(ObservationRegistry.class)
final class ObservationsAutoConfiguration {

    @Bean
    @SuppressWarnings("deprecation") // The Micrometer of Boot 3.5 has no builder for the handler.
    ObservationRegistry observationRegistry(BeanFactory beans) {
        ObservationRegistry observations = ObservationRegistry.create();
        MeterRegistry meters = beans.getBeanProvider(MeterRegistry.class).getIfUnique();
        // A mock would hand the handler null for each timer.
        if (meters != null
                && beans.getBeanProvider(MeterObservationHandler.class).stream()
                        .findAny()
                        .isEmpty()
                && !BeanCandidates.isMock(meters)) {
            observations.observationConfig().observationHandler(new DefaultMeterObservationHandler(meters));
        }
        ObservationRegistry.ObservationConfig config = observations.observationConfig();
        beans.getBeanProvider(ObservationPredicate.class).orderedStream().forEach(config::observationPredicate);
        beans.getBeanProvider(GlobalObservationConvention.class).orderedStream().forEach(config::observationConvention);
        beans.getBeanProvider(ObservationHandler.class).orderedStream().forEach(config::observationHandler);
        beans.getBeanProvider(ObservationFilter.class).orderedStream().forEach(config::observationFilter);
        return observations;
    }
}
