package com.acme.shop;

import com.acme.shop.notifications.Mailer;
import java.util.ArrayList;
import java.util.List;
import org.springframework.context.annotation.Bean;

public class ShopFakes {

    @Bean
    Outbox outbox() {
        return new Outbox();
    }

    /** Keeps what would have been mailed. */
    public static class Outbox implements Mailer {

        public final List<String> sent = new ArrayList<>();

        @Override
        public void send(String team, String text) {
            sent.add(team + ": " + text);
        }
    }
}
