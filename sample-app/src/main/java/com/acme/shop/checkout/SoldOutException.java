package com.acme.shop.checkout;

public class SoldOutException extends RuntimeException {

    public SoldOutException(String sku) {
        super(sku + " is sold out");
    }
}
