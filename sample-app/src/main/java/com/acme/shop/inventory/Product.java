package com.acme.shop.inventory;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;

@Entity
class Product {

    @Id
    private String sku;

    private BigDecimal price;

    private int onHand;

    @SuppressWarnings("NullAway.Init") // JPA sets the fields.
    protected Product() {}

    Product(String sku, BigDecimal price, int onHand) {
        this.sku = sku;
        this.price = price;
        this.onHand = onHand;
    }

    String sku() {
        return sku;
    }

    BigDecimal price() {
        return price;
    }

    int onHand() {
        return onHand;
    }
}
