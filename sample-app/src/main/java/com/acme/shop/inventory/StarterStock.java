package com.acme.shop.inventory;

import java.math.BigDecimal;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.stereotype.Component;

/** Fills the shelves of an empty database. */
@Component
class StarterStock implements ApplicationRunner {

    private final Products products;

    StarterStock(Products products) {
        this.products = products;
    }

    @Override
    public void run(ApplicationArguments arguments) {
        if (products.count() == 0) {
            products.save(new Product("sku-1", new BigDecimal("10.50"), 7));
        }
    }
}
