package com.acme.shop.inventory;

import java.math.BigDecimal;
import java.util.UUID;

public interface Inventory {

    /** How many items are not reserved. */
    int stockOf(String sku);

    BigDecimal priceOf(String sku);

    void reserve(UUID orderId, String sku);

    void release(UUID orderId);
}
