package com.acme.shop.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import com.acme.shop.notifications.Mailer;
import io.moduletest.BeforeStart;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(InventoryModule.class)
class InventoryTests {

    @Autowired
    Inventory inventory;

    @Autowired
    Products products;

    @Autowired
    Mailer mailer;

    @Autowired
    Flusher flusher;

    @BeforeStart
    static void theShelvesAreNotEmpty(Products products) {
        given(products.count()).willReturn(1L);
    }

    @Test
    void leavesAStockedDatabaseAlone() {
        verify(products).count();
        verify(products, never()).save(any());
    }

    @Test
    void doesNotCountReservedItems(@Autowired Reservations reservations) {
        given(products.findById("sku-1")).willReturn(Optional.of(new Product("sku-1", BigDecimal.TEN, 7)));
        given(reservations.countBySku("sku-1")).willReturn(2);

        assertThat(inventory.stockOf("sku-1")).isEqualTo(5);
    }

    @Test
    void reportsLowStockAtSix() {
        given(products.findByOnHandLessThan(3)).willReturn(List.of(new Product("sku-2", BigDecimal.ONE, 1)));

        flusher.advance(Duration.ofHours(6).minusNanos(1));
        verifyNoInteractions(mailer);

        flusher.advance(Duration.ofNanos(1));
        verify(mailer).send("buyers", "Low stock on 2030-01-01: sku-2");
    }
}
