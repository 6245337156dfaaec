package com.acme.shop.notifications;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.shop.ShopFakes;
import com.acme.shop.checkout.OrderPaid;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.ActiveProfiles;

@ModuleTest(ShippingNotices.class)
@ActiveProfiles({"test", "answers"})
class FakeMailerTests {

    @Autowired
    ShippingNotices notices;

    @Autowired
    ShopFakes.Outbox outbox;

    @Autowired
    Flusher flusher;

    @Test
    void mailsTheWarehouse() {
        notices.on(new OrderPaid(UUID.randomUUID(), "sku-1"));
        flusher.flush();

        assertThat(outbox.sent).containsExactly("warehouse: Ship sku-1");
    }
}
