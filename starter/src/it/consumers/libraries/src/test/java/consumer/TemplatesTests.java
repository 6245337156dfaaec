package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.support.KafkaHeaders;
import org.springframework.kafka.support.SendResult;
import org.springframework.messaging.support.MessageBuilder;

@ModuleTest(TemplatesTests.Visits.class)
class TemplatesTests {

    record Visits(KafkaTemplate<String, String> kafka, StringRedisTemplate redis) {

        @KafkaListener(topics = "visits")
        void count(String page) {
            redis.opsForValue().set(page, redis.opsForValue().get(page) + "!");
        }
    }

    @Autowired
    Visits visits;

    @Test
    void aSentMessageHasAResult(@Autowired KafkaTemplate<String, String> kafka) {
        SendResult<String, String> result =
                kafka.send("visits", 2, "key", "home").join();

        assertThat(result.getProducerRecord()).isEqualTo(new ProducerRecord<>("visits", 2, "key", "home"));
        assertThat(result.getRecordMetadata()).hasToString("visits-2@0");
        assertThat(kafka.sendDefault("home").join().getProducerRecord().value()).isEqualTo("home");
        assertThat(kafka.send(MessageBuilder.withPayload("home")
                                .setHeader(KafkaHeaders.TOPIC, "pages")
                                .build())
                        .join()
                        .getRecordMetadata()
                        .topic())
                .isEqualTo("pages");
    }

    @Test
    void operationsAreStubbedAndVerifiedThroughTheChain(@Autowired StringRedisTemplate redis) {
        given(redis.opsForValue().get("home")).willReturn("1");

        visits.count("home");

        verify(redis.opsForValue()).set("home", "1!");
    }

    @Test
    void theReportNamesTheListener(@Autowired ModuleSlice slice) {
        assertThat(slice.report()).contains("@KafkaListener on Visits.count");
    }
}
