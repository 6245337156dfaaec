package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import com.rabbitmq.client.Channel;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageBuilder;
import org.springframework.amqp.rabbit.annotation.EnableRabbit;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.config.SimpleRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.amqp.rabbit.listener.api.ChannelAwareMessageListener;
import org.springframework.amqp.support.converter.Jackson2JsonMessageConverter;
import org.springframework.amqp.support.converter.MessageConversionException;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@ModuleTest({RabbitConversionTests.Payments.class, RabbitConversionTests.Containers.class})
class RabbitConversionTests {

    @Autowired
    ConnectionFactory connections; // a mock; injecting it keeps the listeners registered

    @Autowired
    RabbitListenerEndpointRegistry listeners;

    @Autowired
    Ledger ledger;

    @Test
    void booksAPaymentThatArrivesAsJson() throws Exception {
        deliver("{\"account\": \"ada\", \"cents\": 1050}");

        verify(ledger).book("ada paid 1050");
    }

    private void deliver(String json) throws Exception {
        Message message = MessageBuilder.withBody(json.getBytes())
                .setContentType("application/json")
                .build();
        var container = listeners.getListenerContainer("payments");
        ((ChannelAwareMessageListener) container.getMessageListener()).onMessage(message, mock(Channel.class));
    }

    @EnableRabbit
    @TestConfiguration
    static class StoppedContainers implements BeanPostProcessor {

        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            if (bean instanceof SimpleRabbitListenerContainerFactory factory) {
                factory.setAutoStartup(false);
            }
            return bean;
        }
    }

    @Test
    void refusesWhatDoesNotConvert() {
        assertThatThrownBy(() -> deliver("{\"cents\": \"many\"}")).hasCauseInstanceOf(MessageConversionException.class);

        verifyNoInteractions(ledger);
    }

    @Test
    void noContainerStarts() {
        assertThat(listeners.getListenerContainer("payments").isRunning()).isFalse();
        verify(connections, never()).createConnection();
    }

    record Payment(String account, int cents) {}

    record Payments(Ledger ledger) {

        @RabbitListener(id = "payments", queues = "payments")
        void on(Payment payment) {
            ledger.book(payment.account() + " paid " + payment.cents());
        }
    }

    @Configuration
    static class Containers {

        // Jackson 2's converter is the one that every Boot line has.
        @Bean
        @SuppressWarnings("removal")
        SimpleRabbitListenerContainerFactory rabbitListenerContainerFactory(ConnectionFactory connections) {
            SimpleRabbitListenerContainerFactory factory = new SimpleRabbitListenerContainerFactory();
            factory.setConnectionFactory(connections);
            factory.setMessageConverter(new Jackson2JsonMessageConverter());
            return factory;
        }
    }
}
