package io.moduletest.integration;

import io.moduletest.beans.TestedApplication;
import io.moduletest.modules.ModuleRules;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Without a broker, a {@code @RabbitListener} is a method that the test calls. */
final class RabbitIntegration implements ModuleRules {

    @Override
    public List<String> connections() {
        return List.of(
                "org.springframework.amqp.rabbit.connection.CachingConnectionFactory",
                "org.springframework.amqp.rabbit.connection.ConnectionFactory");
    }

    @Override
    public Map<String, String> listenerProcessors() {
        return Map.of(
                "org.springframework.amqp.rabbit.config.internalRabbitListenerAnnotationProcessor",
                "org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory");
    }

    @Override
    @API(status = API.Status.INTERNAL)
    public Map<String, String> idleAnnotations(DefaultListableBeanFactory beans, TestedApplication application) {
        return idleListener("org.springframework.amqp.rabbit.annotation.RabbitListener", beans);
    }
}
