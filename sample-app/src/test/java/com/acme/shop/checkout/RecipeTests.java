package com.acme.shop.checkout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.verify;

import com.acme.shop.inventory.Inventory;
import com.acme.shop.payments.Payments;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import java.math.BigDecimal;
import java.time.Duration;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mockito.InOrder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.util.ReflectionTestUtils;

@ModuleTest(CheckoutModule.class)
class RecipeTests {

    @Autowired
    Checkout checkout;

    @Autowired
    Inventory inventory;

    @Nested
    class Spying {

        @MockitoSpyBean
        Payments payments;

        @Test
        void chargesThePriceOnce() {
            Order order = checkout.place("sku-1");

            verify(payments).charge(order.id(), new BigDecimal("10.50"));
        }
    }

    @Test
    void reservesBeforeItSaves(@Autowired Orders orders) {
        Order order = checkout.place("sku-1");

        InOrder calls = inOrder(inventory, orders);
        calls.verify(inventory).reserve(order.id(), "sku-1");
        calls.verify(orders).save(order);
    }

    @Test
    void keepsTheIdOfTheCharge() {
        Order order = checkout.place("sku-1");

        assertThat(ReflectionTestUtils.getField(order, "chargeId")).isEqualTo("ch-1");
    }

    @Test
    void takesBackordersWhenToldTo(@Autowired ModuleSlice slice) {
        Checkout lenient = slice.create(Checkout.class, new CheckoutProperties(Duration.ofMinutes(1), true));
        given(inventory.stockOf("sku-1")).willReturn(0);

        assertThat(lenient.place("sku-1").isPaid()).isTrue();
    }
}
