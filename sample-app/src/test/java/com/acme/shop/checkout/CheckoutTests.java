package com.acme.shop.checkout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;

import com.acme.shop.inventory.Inventory;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.time.Flusher;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(CheckoutModule.class)
class CheckoutTests {

    @Autowired
    Checkout checkout; // in the module: real

    @Autowired
    Inventory inventory; // outside it: a Mockito mock

    @Autowired
    Flusher flusher;

    @Test
    @Preset("card-declined")
    void releasesTheStockOfAnUnpaidOrder() {
        Order order = checkout.place("sku-1");

        flusher.advance(Duration.ofMinutes(15));

        verify(inventory).release(order.id());
    }

    @Test
    @Preset("card-declined")
    void holdsTheStockUntilTheDeadline() {
        Order order = checkout.place("sku-1");

        flusher.advance(Duration.ofMinutes(15).minusNanos(1));

        verify(inventory, never()).release(order.id());
    }

    @Test
    void keepsTheStockOfAPaidOrder() {
        Order order = checkout.place("sku-1");

        assertThat(order.isPaid()).isTrue();
        assertThat(order.total()).isEqualTo("10.50");
        assertThat(flusher.pending()).isEmpty();
    }

    @Test
    @Preset("sold-out")
    void refusesWhatIsSoldOut() {
        assertThatThrownBy(() -> checkout.place("sku-1")).isInstanceOf(SoldOutException.class);
    }

    @Test
    @Preset({"sold-out", "backorders"})
    void takesABackorder() {
        assertThat(checkout.place("sku-1").isPaid()).isTrue();
    }
}
