package org.example.loaded;

import java.time.Instant;

/** In a package of its own, so that a test can decide when each of these classes is loaded. */
public class Orders {

    public Instant stamp(String customer) {
        return Instant.now();
    }

    public static Instant placeOrder() {
        return new Order().placed;
    }

    public static class Archive {
        public void store(Order order) {}
    }

    public static class Order {
        final Instant placed = Instant.now();
    }
}
