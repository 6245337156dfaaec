package com.acme.shop.checkout;

import com.acme.shop.inventory.Inventory;
import com.acme.shop.payments.Charge;
import com.acme.shop.payments.Payments;
import java.math.RoundingMode;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
public class Checkout {

    private final Inventory inventory;

    private final Payments payments;

    private final Orders orders;

    private final CheckoutProperties properties;

    private final ApplicationEventPublisher events;

    private final TaskScheduler scheduler;

    private final Clock clock;

    Checkout(
            Inventory inventory,
            Payments payments,
            Orders orders,
            CheckoutProperties properties,
            ApplicationEventPublisher events,
            TaskScheduler scheduler,
            Clock clock) {
        this.inventory = inventory;
        this.payments = payments;
        this.orders = orders;
        this.properties = properties;
        this.events = events;
        this.scheduler = scheduler;
        this.clock = clock;
    }

    /** Reserves one item and charges for it. An order whose charge is declined keeps the item for a while. */
    @Transactional
    @SuppressWarnings(
            "FutureReturnValueIgnored") // The scheduler logs a failure, and the task checks whether it is still needed.
    public Order place(String sku) {
        if (inventory.stockOf(sku) < 1 && !properties.backorders()) {
            throw new SoldOutException(sku);
        }
        Order order = new Order(sku, inventory.priceOf(sku).setScale(2, RoundingMode.HALF_EVEN), clock.instant());
        inventory.reserve(order.id(), sku);
        if (!charge(order)) {
            scheduler.schedule(
                    () -> releaseIfUnpaid(order.id()), order.placedAt().plus(properties.holdFor()));
        }
        orders.save(order);
        return order;
    }

    public Optional<Order> find(UUID id) {
        return orders.findById(id);
    }

    private boolean charge(Order order) {
        Optional<Charge> charge = payments.charge(order.id(), order.total());
        charge.ifPresent(paid -> {
            order.markPaid(paid.id());
            events.publishEvent(new OrderPaid(order.id(), order.sku()));
        });
        return charge.isPresent();
    }

    private void releaseIfUnpaid(UUID id) {
        if (!orders.existsByIdAndChargeIdNotNull(id)) {
            inventory.release(id);
        }
    }
}
