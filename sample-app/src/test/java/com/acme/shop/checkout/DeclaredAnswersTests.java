package com.acme.shop.checkout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.when;

import io.moduletest.ModuleTest;
import io.moduletest.mocks.Fixtures;
import io.moduletest.time.Flusher;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.ActiveProfiles;

@ModuleTest(CheckoutModule.class)
@ActiveProfiles({"test", "answers"})
class DeclaredAnswersTests {

    @Autowired
    Checkout checkout;

    @Autowired
    Orders orders;

    @Autowired
    Flusher flusher;

    @Test
    void sellsTheLastItemOnce() {
        assertThat(checkout.place("last-one").isPaid()).isTrue();

        assertThatThrownBy(() -> checkout.place("last-one")).isInstanceOf(SoldOutException.class);
    }

    @Test
    void refusesWhatIsNotInStock() {
        assertThatThrownBy(() -> checkout.place("sku-9")).isInstanceOf(SoldOutException.class);
    }

    @Test
    void datesTheOrderOnceItHasItsPrice() {
        Instant start = flusher.now();

        assertThat(checkout.place("slow").placedAt()).isEqualTo(start.plusSeconds(5));
    }

    @Test
    void passesOnAFailedReservation() {
        assertThatThrownBy(() -> checkout.place("locked")).hasMessage("being counted");
    }

    @Test
    void findsAPaidOrder(@Autowired Fixtures fixtures) {
        Order paid = fixtures.create("order", Order.class, Map.of("chargeId", "ch-7"));
        when(orders.findById(paid.id())).thenReturn(Optional.of(paid));

        assertThat(checkout.find(paid.id())).hasValueSatisfying(order -> {
            assertThat(order.sku()).isEqualTo("sku-1");
            assertThat(order.isPaid()).isTrue();
        });
    }
}
