package consumer;

import java.util.ArrayList;
import java.util.List;
import org.springframework.context.annotation.Bean;

class Fakes {

    static class Sent implements Outbox {
        final List<String> texts = new ArrayList<>();

        @Override
        public void send(String text) {
            texts.add(text);
        }
    }

    @Bean
    Sent sent() {
        return new Sent();
    }
}
