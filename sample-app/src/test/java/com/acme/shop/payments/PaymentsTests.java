package com.acme.shop.payments;

import static com.github.tomakehurst.wiremock.client.WireMock.equalTo;
import static com.github.tomakehurst.wiremock.client.WireMock.matchingJsonPath;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static com.github.tomakehurst.wiremock.client.WireMock.postRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.client.WireMock.urlEqualTo;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.http.HttpStubs;
import java.math.BigDecimal;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(PaymentsModule.class)
class PaymentsTests {

    private final UUID order = UUID.randomUUID();

    @Autowired
    Payments payments;

    @Autowired
    HttpStubs http;

    @Test
    void sendsTheOrderAsTheReference() {
        assertThat(payments.charge(order, BigDecimal.TEN)).contains(new Charge("ch-1"));

        http.server("payments")
                .verify(postRequestedFor(urlEqualTo("/charges"))
                        .withRequestBody(matchingJsonPath("$.reference", equalTo(order.toString()))));
    }

    @Test
    void reportsADeclinedCardAsNoCharge() {
        http.respond("payments", "POST /charges", request -> {
            boolean overTheLimit = request.getBodyAsString().contains("\"amount\":5000");
            return overTheLimit ? status(402) : okJson("{\"id\": \"ch-9\"}");
        });

        assertThat(payments.charge(order, new BigDecimal("5000"))).isEmpty();
        assertThat(payments.charge(order, new BigDecimal("50"))).contains(new Charge("ch-9"));
    }

    @Test
    @Preset("declined-once")
    void canChargeAgainAfterADecline() {
        assertThat(payments.charge(order, new BigDecimal("10.5"))).isEmpty();
        assertThat(payments.charge(order, new BigDecimal("10.5"))).contains(new Charge("ch-2"));
    }
}
