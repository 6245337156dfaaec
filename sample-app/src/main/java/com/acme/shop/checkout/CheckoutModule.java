package com.acme.shop.checkout;

import com.acme.shop.payments.PaymentsModule;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Takes orders and has them paid. */
@Configuration(proxyBeanMethods = false)
@ComponentScan
@Import(PaymentsModule.class)
public class CheckoutModule {}
