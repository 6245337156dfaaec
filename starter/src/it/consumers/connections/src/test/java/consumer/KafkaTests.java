package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.kafka.annotation.EnableKafka;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.KafkaMessageListenerContainer;
import org.springframework.kafka.listener.MessageListener;
import org.springframework.kafka.listener.MessageListenerContainer;

@ModuleTest(KafkaTests.Payments.class)
class KafkaTests {

    @Autowired
    Payments payments;

    @Autowired
    Ledger ledger;

    @Autowired
    ModuleSlice slice;

    @Test
    void withoutAContainerFactoryAListenerIsAPlainMethod(@Autowired KafkaTemplate<String, String> template) {
        assertThat(payments.on("p-1")).isCompleted();

        verify(ledger).book("p-1");
        verify(template).send("receipts", "p-1");
    }

    @Nested
    @ModuleTest(Containers.class)
    class OnAMockConsumerFactory {

        @Test
        void theContainerAndItsFactoryExistAndStartNoListener(
                @Autowired ConcurrentKafkaListenerContainerFactory<String, String> factory,
                @Autowired MessageListenerContainer container) {
            assertThat(mockingDetails(factory).isMock()).isFalse();
            assertThat(mockingDetails(container).isMock()).isFalse();
            assertThat(container.isRunning()).isFalse();
            assertThat(mockingDetails(factory.getConsumerFactory()).getInvocations())
                    .noneMatch(call -> call.getMethod().getName().equals("createConsumer"));
        }

        @Test
        void aListenerIsStillAPlainMethod() {
            payments.on("p-1");

            verify(ledger).book("p-1");
        }
    }

    @Nested
    @ModuleTest(
            modules = {Containers.class, Broker.class},
            mock = ConsumerFactory.class)
    class WithTheModulesConsumerFactoryListedInMock {

        @Test
        void noListenerStarts(@Autowired MessageListenerContainer container) {
            assertThat(slice.mocks()).containsKey("consumers");
            assertThat(container.isRunning()).isFalse();
        }
    }

    @EnableKafka
    static class Payments {

        private final Ledger ledger;

        private final KafkaTemplate<String, String> template;

        Payments(Ledger ledger, KafkaTemplate<String, String> template) {
            this.ledger = ledger;
            this.template = template;
        }

        @KafkaListener(topics = "payments", groupId = "ledger")
        CompletableFuture<?> on(String payment) {
            ledger.book(payment);
            return template.send("receipts", payment);
        }
    }

    @Configuration
    static class Containers {

        @Bean
        ConcurrentKafkaListenerContainerFactory<String, String> kafkaListenerContainerFactory(
                ConsumerFactory<String, String> consumers) {
            ConcurrentKafkaListenerContainerFactory<String, String> factory =
                    new ConcurrentKafkaListenerContainerFactory<>();
            factory.setConsumerFactory(consumers);
            return factory;
        }

        @Bean
        KafkaMessageListenerContainer<String, String> refunds(
                ConsumerFactory<String, String> consumers, Ledger ledger) {
            ContainerProperties properties = new ContainerProperties("refunds");
            properties.setGroupId("ledger");
            properties.setMessageListener((MessageListener<String, String>) refund -> ledger.book(refund.value()));
            return new KafkaMessageListenerContainer<>(consumers, properties);
        }
    }

    @Configuration
    static class Broker {

        // The property has no value, so a slice that called this would fail before it could connect.
        @Bean
        ConsumerFactory<String, String> consumers(@Value("${broker.servers}") String servers) {
            return new DefaultKafkaConsumerFactory<>(Map.of("bootstrap.servers", servers));
        }
    }
}
