package com.acme.shop.notifications;

import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import com.acme.shop.checkout.OrderPaid;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.transaction.support.TransactionTemplate;

@ModuleTest(ShippingNotices.class)
class ShippingNoticesTests {

    @Autowired
    Mailer mailer;

    @Autowired
    Flusher flusher;

    @Autowired
    TransactionTemplate transactions;

    @Autowired
    ApplicationEventPublisher events;

    private final OrderPaid paid = new OrderPaid(UUID.randomUUID(), "sku-1");

    @Test
    void tellsTheWarehouseInTheBackground() {
        transactions.executeWithoutResult(status -> events.publishEvent(paid));
        verifyNoInteractions(mailer);

        flusher.flush();

        verify(mailer).send("warehouse", "Ship sku-1");
    }

    @Test
    void saysNothingAfterARollback() {
        transactions.executeWithoutResult(status -> {
            events.publishEvent(paid);
            status.setRollbackOnly();
        });

        flusher.flush();

        verifyNoInteractions(mailer);
    }
}
