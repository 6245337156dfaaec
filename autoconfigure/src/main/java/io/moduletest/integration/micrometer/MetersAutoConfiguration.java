package io.moduletest.integration.micrometer;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** A registry that keeps its meters in memory, with the modules' filters and binders. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnMissingBean(MeterRegistry.class)
final class MetersAutoConfiguration {

    @Bean
    SimpleMeterRegistry simpleMeterRegistry(ObjectProvider<MeterFilter> filters) {
        SimpleMeterRegistry registry = new SimpleMeterRegistry();
        filters.orderedStream().forEach(registry.config()::meterFilter);
        return registry;
    }

    // Last, as in Boot: a binder may depend on a bean that needs the registry.
    @Bean
    SmartInitializingSingleton meterBinding(MeterRegistry registry, ObjectProvider<MeterBinder> binders) {
        return () -> binders.orderedStream().forEach(binder -> binder.bindTo(registry));
    }
}
