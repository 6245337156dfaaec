package com.acme.shop.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import com.acme.shop.notifications.Mailer;
import io.moduletest.ModuleTest;
import java.time.LocalDate;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(Restocking.class)
class RestockingTests {

    @Test
    void tellsTheBuyersWhenTheWholesalerConfirms(
            @Autowired Restocking restocking, @Autowired Wholesaler wholesaler, @Autowired Mailer mailer) {
        CompletableFuture<LocalDate> delivery = new CompletableFuture<>();
        given(wholesaler.order("sku-1")).willReturn(delivery);

        CompletableFuture<Void> restocked = restocking.restock("sku-1");
        verifyNoInteractions(mailer);

        delivery.complete(LocalDate.parse("2030-01-08"));
        verify(mailer).send("buyers", "sku-1 arrives on 2030-01-08");
        assertThat(restocked).isCompleted();
    }
}
