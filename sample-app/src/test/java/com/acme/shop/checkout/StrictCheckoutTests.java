package com.acme.shop.checkout;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.shop.inventory.Inventory;
import com.acme.shop.payments.PaymentsModule;
import io.moduletest.Missing;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(
        modules = CheckoutModule.class,
        mock = {PaymentsModule.class, Inventory.class, Orders.class},
        missing = Missing.FAIL)
class StrictCheckoutTests {

    @Test
    void needsNothingElse(@Autowired ModuleSlice slice) {
        assertThat(slice.realBeans()).containsOnlyKeys("checkout");
    }
}
