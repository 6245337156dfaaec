package com.acme.shop.checkout;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "orders")
public class Order {

    @Id
    private UUID id;

    private String sku;

    private BigDecimal total;

    private Instant placedAt;

    private @Nullable String chargeId;

    @SuppressWarnings("NullAway.Init") // JPA sets the fields.
    protected Order() {}

    public Order(String sku, BigDecimal total, Instant placedAt) {
        this.id = UUID.randomUUID();
        this.sku = sku;
        this.total = total;
        this.placedAt = placedAt;
    }

    public UUID id() {
        return id;
    }

    public String sku() {
        return sku;
    }

    public BigDecimal total() {
        return total;
    }

    public Instant placedAt() {
        return placedAt;
    }

    public boolean isPaid() {
        return chargeId != null;
    }

    void markPaid(String chargeId) {
        this.chargeId = chargeId;
    }
}
