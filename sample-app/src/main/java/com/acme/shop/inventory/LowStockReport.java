package com.acme.shop.inventory;

import com.acme.shop.notifications.Mailer;
import java.time.Clock;
import java.time.LocalDate;
import java.util.List;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Tells the buyers each morning what is running out. */
@Component
class LowStockReport {

    private static final int LOW = 3;

    private final Products products;

    private final Mailer mailer;

    private final Clock clock;

    LowStockReport(Products products, Mailer mailer, Clock clock) {
        this.products = products;
        this.mailer = mailer;
        this.clock = clock;
    }

    @Scheduled(cron = "0 0 6 * * *", zone = "Europe/Berlin")
    void send() {
        List<String> low =
                products.findByOnHandLessThan(LOW).stream().map(Product::sku).toList();
        if (!low.isEmpty()) {
            LocalDate today = LocalDate.now(clock);
            mailer.send("buyers", "Low stock on " + today + ": " + String.join(", ", low));
        }
    }
}
