package com.acme.shop.storefront;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;

import com.acme.shop.checkout.Checkout;
import com.acme.shop.checkout.Order;
import com.acme.shop.checkout.SoldOutException;
import io.moduletest.ModuleTest;
import io.moduletest.web.Views;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.htmlunit.WebClient;
import org.htmlunit.html.HtmlForm;
import org.htmlunit.html.HtmlPage;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@ModuleTest(StorefrontModule.class)
class StorefrontTests {

    @Autowired
    MockMvcTester mvc;

    @Autowired
    Checkout checkout;

    private final Order order = new Order("sku-1", new BigDecimal("10.50"), Instant.now());

    @Test
    void servesTheStockAsJson() {
        assertThat(mvc.get().uri("/api/stock/sku-1")).bodyJson().isEqualTo("{\"sku\": \"sku-1\", \"available\": 7}");
    }

    @Test
    void saysThatAProductIsSoldOut() {
        given(checkout.place("sku-9")).willThrow(new SoldOutException("sku-9"));

        assertThat(mvc.post().uri("/orders").param("sku", "sku-9"))
                .hasViewName("orders/new")
                .bodyText()
                .contains("This product is sold out.");
    }

    @Test
    void takesAnOrderThroughTheForm(@Autowired WebClient browser) throws IOException {
        given(checkout.place("sku-1")).willReturn(order);
        given(checkout.find(order.id())).willReturn(Optional.of(order));

        HtmlPage page = browser.getPage("/");
        HtmlForm form = page.getFormByName("order");
        form.getInputByName("sku").type("sku-1");
        HtmlPage confirmation = form.getButtonByName("buy").click();

        assertThat(confirmation.asNormalizedText()).contains("Your order", "sku-1", "10.50");
    }

    @Test
    void showsThatAnOrderIsUnpaid(@Autowired Views views) {
        Document row = views.render("orders/show :: row", Map.of("order", order));

        assertThat(row.select("td").eachText()).containsExactly("sku-1", "10.50", "Awaiting payment");
    }

    @Test
    void fillsTheFormFromItsModel(@Autowired Views views) {
        Document page = views.render("orders/new", Map.of("orderForm", new OrderForm("sku-2")));

        assertThat(page.select("form[action=/orders] input[name=sku]").val()).isEqualTo("sku-2");
    }
}
