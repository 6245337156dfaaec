package com.acme.shop.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;

@ModuleTest(InventoryModule.class)
@ImportAutoConfiguration({
    DataSourceAutoConfiguration.class,
    HibernateJpaAutoConfiguration.class,
    DataJpaRepositoriesAutoConfiguration.class
})
class StockedInventoryTests {

    @Test
    void countsReservationsInARealDatabase(@Autowired Inventory inventory) {
        inventory.reserve(UUID.randomUUID(), "sku-1");

        assertThat(inventory.stockOf("sku-1")).isEqualTo(6);
    }
}
