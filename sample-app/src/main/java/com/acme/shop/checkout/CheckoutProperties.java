package com.acme.shop.checkout;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the checkout.
 *
 * @param holdFor how long an unpaid order keeps its stock
 * @param backorders whether a product that is sold out can be ordered
 */
@ConfigurationProperties("shop.checkout")
record CheckoutProperties(
        @DefaultValue("15m") Duration holdFor,
        @DefaultValue("false") boolean backorders) {}
