package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;

import com.acme.shop.inventory.Inventory;
import io.moduletest.time.Flusher;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.ActiveProfiles;

/** An ordinary Spring Boot test, which the starter leaves as it is. */
@SpringBootTest
@ActiveProfiles("test")
class ShopApplicationTests {

    @Test
    void startsWithItsDatabase(@Autowired Inventory inventory, @Autowired ApplicationContext context) {
        assertThat(mockingDetails(inventory).isMock()).isFalse();
        assertThat(inventory.stockOf("sku-1")).isEqualTo(7);
        assertThat(context.getBeanNamesForType(Flusher.class)).isEmpty();
        assertThat(context.getEnvironment().getProperty("payments.base-url")).isEqualTo("http://localhost:9090");
    }
}
