package com.acme.shop.payments;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;

public class Payments {

    private final RestClient provider;

    Payments(RestClient provider) {
        this.provider = provider;
    }

    /** Empty if the card was declined. */
    public Optional<Charge> charge(UUID orderId, BigDecimal amount) {
        try {
            return Optional.ofNullable(provider.post()
                    .uri("/charges")
                    .contentType(MediaType.APPLICATION_JSON)
                    .body(new ChargeRequest(orderId, amount))
                    .retrieve()
                    .body(Charge.class));
        } catch (HttpClientErrorException ex) {
            if (ex.getStatusCode().isSameCodeAs(HttpStatus.PAYMENT_REQUIRED)) {
                return Optional.empty();
            }
            throw ex;
        }
    }

    record ChargeRequest(UUID reference, BigDecimal amount) {}
}
