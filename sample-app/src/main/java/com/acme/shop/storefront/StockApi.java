package com.acme.shop.storefront;

import com.acme.shop.inventory.Inventory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
class StockApi {

    private final Inventory inventory;

    StockApi(Inventory inventory) {
        this.inventory = inventory;
    }

    @GetMapping("/api/stock/{sku}")
    Stock stock(@PathVariable String sku) {
        return new Stock(sku, inventory.stockOf(sku));
    }

    record Stock(String sku, int available) {}
}
