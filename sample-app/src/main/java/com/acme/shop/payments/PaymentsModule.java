package com.acme.shop.payments;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.client.RestClient;

/** Talks to the payment provider. */
@Configuration(proxyBeanMethods = false)
public class PaymentsModule {

    @Bean
    Payments payments(RestClient.Builder builder, @Value("${payments.base-url}") String baseUrl) {
        return new Payments(builder.baseUrl(baseUrl).build());
    }
}
