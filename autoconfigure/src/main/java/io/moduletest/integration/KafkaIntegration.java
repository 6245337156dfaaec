package io.moduletest.integration;

import io.moduletest.modules.ModuleRules;
import java.util.List;
import java.util.Map;

/** Without a broker, a {@code @KafkaListener} is a method that the test calls. */
final class KafkaIntegration implements ModuleRules {

    @Override
    public List<String> connections() {
        return List.of(
                "org.springframework.kafka.core.ConsumerFactory", "org.springframework.kafka.core.ProducerFactory");
    }

    @Override
    public Map<String, String> listenerProcessors() {
        return Map.of(
                "org.springframework.kafka.config.internalKafkaListenerAnnotationProcessor",
                "org.springframework.kafka.config.KafkaListenerContainerFactory");
    }
}
