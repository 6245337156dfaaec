package com.acme.shop.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.transaction.annotation.Transactional;

@ModuleTest({InventoryModule.class, Products.class, Reservations.class})
class StockedInventoryTests {

    @Autowired
    Inventory inventory;

    @Test
    void countsReservationsInARealDatabase() {
        inventory.reserve(UUID.randomUUID(), "sku-1");

        assertThat(inventory.stockOf("sku-1")).isEqualTo(6);
    }

    @Test
    @Transactional
    @Sql(statements = "insert into product (sku, price, on_hand) values ('sku-2', 4.00, 2)")
    void findsWhatIsRunningOut(@Autowired Products products) {
        assertThat(products.findByOnHandLessThan(3)).map(Product::sku).containsExactly("sku-2");
    }
}
