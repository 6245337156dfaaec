package com.acme.shop.checkout;

import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.awaitility.Awaitility.await;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;

import com.acme.shop.inventory.Inventory;
import com.github.tomakehurst.wiremock.junit5.WireMockExtension;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** The first test of {@link CheckoutTests} as it is written without module-test, for the manual to compare. */
@SpringBootTest(properties = "shop.checkout.hold-for=100ms")
class CheckoutIntegrationTests {

    @RegisterExtension
    static WireMockExtension provider = WireMockExtension.newInstance()
            .options(options().bindAddress("127.0.0.1").dynamicPort().http2PlainDisabled(true))
            .build();

    @DynamicPropertySource
    static void pointAtWireMock(DynamicPropertyRegistry registry) {
        registry.add("payments.base-url", () -> "http://127.0.0.1:" + provider.getPort());
    }

    @Autowired
    Checkout checkout;

    @MockitoBean
    Inventory inventory;

    @Test
    void releasesTheStockOfAnUnpaidOrder() {
        given(inventory.stockOf("sku-1")).willReturn(7);
        given(inventory.priceOf("sku-1")).willReturn(BigDecimal.TEN);
        provider.stubFor(post("/charges").willReturn(status(402)));

        Order order = checkout.place("sku-1");

        await().untilAsserted(() -> verify(inventory).release(order.id()));
    }
}
