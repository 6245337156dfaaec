package io.moduletest.integration;

import io.moduletest.modules.ModuleRules;
import java.util.List;
import java.util.Map;

/** Without a broker, a {@code @JmsListener} is a method that the test calls. */
final class JmsIntegration implements ModuleRules {

    @Override
    public List<String> connections() {
        return List.of("jakarta.jms.ConnectionFactory");
    }

    @Override
    public Map<String, String> listenerProcessors() {
        return Map.of(
                "org.springframework.jms.config.internalJmsListenerAnnotationProcessor",
                "org.springframework.jms.config.JmsListenerContainerFactory");
    }
}
