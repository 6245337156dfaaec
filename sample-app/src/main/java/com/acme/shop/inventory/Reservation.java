package com.acme.shop.inventory;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.UUID;

@Entity
class Reservation {

    @Id
    UUID orderId;

    String sku;

    @SuppressWarnings("NullAway.Init") // JPA sets the fields.
    protected Reservation() {}

    Reservation(UUID orderId, String sku) {
        this.orderId = orderId;
        this.sku = sku;
    }
}
