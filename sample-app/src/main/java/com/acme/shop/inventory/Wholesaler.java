package com.acme.shop.inventory;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.concurrent.CompletableFuture;
import org.springframework.stereotype.Component;

/** The sample's wholesaler always delivers in a week. */
@Component
class Wholesaler {

    CompletableFuture<LocalDate> order(String sku) {
        return CompletableFuture.supplyAsync(
                () -> LocalDate.now(ZoneId.systemDefault()).plusWeeks(1));
    }
}
