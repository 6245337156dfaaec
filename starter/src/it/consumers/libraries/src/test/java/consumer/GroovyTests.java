package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(Till.class)
class GroovyTests {

    @Test
    void groovyCodeReachesTheStubsOfAGroovyObject(@Autowired Till till, @Autowired Prices prices) {
        given(prices.of("sku-1")).willReturn(7);

        assertThat(till.total()).isEqualTo(14);
    }
}
