package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import io.moduletest.ModuleTest;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.AcknowledgingConsumerAwareMessageListener;
import org.springframework.kafka.support.Acknowledgment;
import org.springframework.kafka.support.KafkaHeaders;
import org.springframework.kafka.support.converter.ConversionException;
import org.springframework.kafka.support.converter.RecordMessageConverter;
import org.springframework.kafka.support.converter.StringJsonMessageConverter;
import org.springframework.messaging.handler.annotation.Header;

@ModuleTest(
        modules = {KafkaConversionTests.Payments.class, KafkaConversionTests.Json.class},
        mock = KafkaTemplate.class,
        properties = {"spring.kafka.listener.auto-startup=false", "spring.kafka.admin.auto-create=false"})
// Boot 4 has moved KafkaAutoConfiguration, so a file under META-INF/spring has both its names.
@ImportAutoConfiguration
class KafkaConversionTests {

    @Autowired
    KafkaListenerEndpointRegistry listeners;

    @Autowired
    Ledger ledger;

    @Test
    void booksAPaymentThatArrivesAsJson() {
        deliver(new ConsumerRecord<>("payments", 0, 0, "ada", "{\"cents\": 1050}"));

        verify(ledger).book("ada paid 1050");
    }

    @SuppressWarnings("unchecked")
    private void deliver(ConsumerRecord<String, String> record) {
        var container = listeners.getListenerContainer("payments");
        var listener = (AcknowledgingConsumerAwareMessageListener<String, String>)
                container.getContainerProperties().getMessageListener();
        listener.onMessage(record, mock(Acknowledgment.class), mock(Consumer.class));
    }

    @Test
    void refusesWhatDoesNotConvert() {
        assertThatThrownBy(() -> deliver(new ConsumerRecord<>("payments", 0, 0, "ada", "{\"cents\": \"many\"}")))
                .satisfiesAnyOf(
                        failure -> assertThat(failure).isInstanceOf(ConversionException.class),
                        failure -> assertThat(failure).hasCauseInstanceOf(ConversionException.class));

        verifyNoInteractions(ledger);
    }

    @Test
    void noContainerStartsAndTheTemplateIsAMock(@Autowired KafkaTemplate<String, String> template) {
        deliver(new ConsumerRecord<>("payments", 0, 0, "ada", "{\"cents\": 1050}"));

        assertThat(listeners.getListenerContainer("payments").isRunning()).isFalse();
        verify(template).send("receipts", "ada");
    }

    record Payment(int cents) {}

    record Payments(Ledger ledger, KafkaTemplate<String, String> template) {

        @KafkaListener(id = "payments", topics = "payments")
        void on(Payment payment, @Header(KafkaHeaders.RECEIVED_KEY) String account) {
            ledger.book(account + " paid " + payment.cents());
            template.send("receipts", account);
        }
    }

    @Configuration
    static class Json {

        // Jackson 2's converter is the one that every Boot line has.
        @Bean
        @SuppressWarnings("removal")
        RecordMessageConverter converter() {
            return new StringJsonMessageConverter();
        }
    }
}
