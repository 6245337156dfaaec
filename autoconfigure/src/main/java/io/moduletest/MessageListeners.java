package io.moduletest;

import java.util.Map;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Undoes a module's {@code @EnableKafka}, {@code @EnableRabbit} or {@code @EnableJms} when the slice has no container
 * factory, which usually comes from auto-configuration, or none with a real connection. The listeners stay methods that a test can call.
 */
final class MessageListeners {

    /** From the name of the bean that reads the listener annotations to the type of factory that it needs. */
    private static final Map<String, String> FACTORIES = Map.of(
            "org.springframework.kafka.config.internalKafkaListenerAnnotationProcessor",
            "org.springframework.kafka.config.KafkaListenerContainerFactory",
            "org.springframework.amqp.rabbit.config.internalRabbitListenerAnnotationProcessor",
            "org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory",
            "org.springframework.jms.config.internalJmsListenerAnnotationProcessor",
            "org.springframework.jms.config.JmsListenerContainerFactory");

    private MessageListeners() {}

    static void dropThoseWithoutContainers(DefaultListableBeanFactory beans) {
        for (Map.Entry<String, String> entry : FACTORIES.entrySet()) {
            if (beans.containsBeanDefinition(entry.getKey()) && !Connections.hasWorking(entry.getValue(), beans)) {
                beans.removeBeanDefinition(entry.getKey());
            }
        }
    }
}
