package com.acme.shop.notifications;

import com.acme.shop.checkout.OrderPaid;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;
import org.springframework.transaction.event.TransactionalEventListener;

/** Tells the warehouse to ship, once the payment is committed. */
@Component
class ShippingNotices {

    private final Mailer mailer;

    ShippingNotices(Mailer mailer) {
        this.mailer = mailer;
    }

    @Async
    @TransactionalEventListener
    void on(OrderPaid paid) {
        mailer.send("warehouse", "Ship " + paid.sku());
    }
}
