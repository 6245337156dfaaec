package com.acme.shop.checkout;

import java.util.UUID;

public record OrderPaid(UUID orderId, String sku) {}
