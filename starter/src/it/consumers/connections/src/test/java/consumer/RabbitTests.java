package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import java.net.URI;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.annotation.EnableRabbit;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.config.SimpleRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.listener.SimpleMessageListenerContainer;
import org.springframework.amqp.rabbit.transaction.RabbitTransactionManager;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Transactional;

@ModuleTest(RabbitTests.Payments.class)
class RabbitTests {

    @Autowired
    Payments payments;

    @Autowired
    Ledger ledger;

    @Test
    void withoutAContainerFactoryAListenerIsAPlainMethod(@Autowired RabbitTemplate template) {
        payments.on("p-1");

        verify(ledger).book("p-1");
        verify(template).convertAndSend("receipts", "p-1");
    }

    @Test
    void theReportNamesTheListenerThatNoMessageReaches(@Autowired ModuleSlice slice) {
        assertThat(slice.report()).contains("@RabbitListener on Payments.on", "Call the method from the test");
    }

    @Nested
    @ModuleTest(Containers.class)
    class OnAMockConnectionFactory {

        @Test
        void theContainerAndItsFactoryExistAndStartNoListener(
                @Autowired SimpleRabbitListenerContainerFactory factory,
                @Autowired SimpleMessageListenerContainer container) {
            assertThat(mockingDetails(factory).isMock()).isFalse();
            assertThat(container.isRunning()).isFalse();
            verify(container.getConnectionFactory(), never()).createConnection();
        }

        @Test
        void theTransactionManagerIsTheSlicesOwn(@Autowired PlatformTransactionManager manager) {
            payments.on("p-1");

            verify(ledger).book("p-1");
            assertThat(manager).isNotInstanceOf(RabbitTransactionManager.class);
        }
    }

    @Nested
    @ModuleTest(
            modules = {Containers.class, Broker.class},
            mock = Broker.class)
    class WithTheBrokersConfigurationListedInMock {

        @Test
        void noListenerStarts(@Autowired SimpleMessageListenerContainer container) {
            assertThat(container.isRunning()).isFalse();
            verify(container.getConnectionFactory(), never()).createConnection();
        }
    }

    @EnableRabbit
    static class Payments {

        private final Ledger ledger;

        private final RabbitTemplate template;

        Payments(Ledger ledger, RabbitTemplate template) {
            this.ledger = ledger;
            this.template = template;
        }

        @Transactional
        @RabbitListener(queues = "payments")
        public void on(String payment) {
            ledger.book(payment);
            template.convertAndSend("receipts", payment);
        }
    }

    @Configuration
    static class Containers {

        @Bean
        SimpleRabbitListenerContainerFactory rabbitListenerContainerFactory(ConnectionFactory connections) {
            SimpleRabbitListenerContainerFactory factory = new SimpleRabbitListenerContainerFactory();
            factory.setConnectionFactory(connections);
            return factory;
        }

        @Bean
        SimpleMessageListenerContainer refunds(ConnectionFactory connections, Ledger ledger) {
            SimpleMessageListenerContainer container = new SimpleMessageListenerContainer(connections);
            container.setQueueNames("refunds");
            container.setMessageListener(refund -> ledger.book(refund.toString()));
            return container;
        }

        @Bean
        RabbitTransactionManager transactionManager(ConnectionFactory connections) {
            return new RabbitTransactionManager(connections);
        }
    }

    @Configuration
    static class Broker {

        // The property has no value, so a slice that called this would fail before it could connect.
        @Bean
        ConnectionFactory connections(@Value("${broker.uri}") URI uri) {
            return new CachingConnectionFactory(uri);
        }
    }
}
