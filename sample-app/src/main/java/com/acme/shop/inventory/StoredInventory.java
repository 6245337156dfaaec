package com.acme.shop.inventory;

import java.math.BigDecimal;
import java.util.UUID;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
@Transactional
class StoredInventory implements Inventory {

    private final Products products;

    private final Reservations reservations;

    StoredInventory(Products products, Reservations reservations) {
        this.products = products;
        this.reservations = reservations;
    }

    @Override
    public int stockOf(String sku) {
        return products.findById(sku)
                .map(product -> product.onHand() - reservations.countBySku(sku))
                .orElse(0);
    }

    @Override
    public BigDecimal priceOf(String sku) {
        return products.findById(sku).orElseThrow().price();
    }

    @Override
    public void reserve(UUID orderId, String sku) {
        reservations.save(new Reservation(orderId, sku));
    }

    @Override
    public void release(UUID orderId) {
        reservations.deleteById(orderId);
    }
}
