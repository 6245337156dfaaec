package com.acme.shop.inventory;

import com.acme.shop.notifications.Mailer;
import java.util.concurrent.CompletableFuture;
import org.springframework.stereotype.Service;

@Service
class Restocking {

    private final Wholesaler wholesaler;

    private final Mailer mailer;

    Restocking(Wholesaler wholesaler, Mailer mailer) {
        this.wholesaler = wholesaler;
        this.mailer = mailer;
    }

    CompletableFuture<Void> restock(String sku) {
        return wholesaler.order(sku).thenAccept(day -> mailer.send("buyers", sku + " arrives on " + day));
    }
}
