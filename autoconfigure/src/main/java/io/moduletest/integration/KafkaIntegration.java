package io.moduletest.integration;

import io.moduletest.beans.TestedApplication;
import io.moduletest.modules.ModuleRules;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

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

    @Override
    @API(status = API.Status.INTERNAL)
    public Map<String, String> idleAnnotations(DefaultListableBeanFactory beans, TestedApplication application) {
        return idleListener("org.springframework.kafka.annotation.KafkaListener", beans);
    }
}
