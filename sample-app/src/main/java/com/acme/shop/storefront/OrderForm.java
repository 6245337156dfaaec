package com.acme.shop.storefront;

import jakarta.validation.constraints.NotBlank;

record OrderForm(@NotBlank String sku) {}
