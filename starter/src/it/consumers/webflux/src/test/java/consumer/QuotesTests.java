package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.math.BigDecimal;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.web.reactive.server.WebTestClient;

@ModuleTest(Quotes.class)
class QuotesTests {

    @RepeatedTest(2)
    void aControllerUsesAStubAndAMock(@Autowired WebTestClient client) {
        client.get()
                .uri("/quotes/EUR")
                .exchange()
                .expectBody(Quotes.Rate.class)
                .isEqualTo(new Quotes.Rate(new BigDecimal("1.10")));
    }

    @Test
    void anUnstubbedMonoIsEmpty(@Autowired Margins margins) {
        assertThat(margins.of("NOK").blockOptional()).isEmpty();
    }
}
