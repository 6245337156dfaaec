package io.moduletest.integration;

import io.moduletest.beans.TestedApplication;
import io.moduletest.modules.ModuleRules;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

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

    @Override
    @API(status = API.Status.INTERNAL)
    public Map<String, String> idleAnnotations(DefaultListableBeanFactory beans, TestedApplication application) {
        return idleListener("org.springframework.jms.annotation.JmsListener", beans);
    }
}
