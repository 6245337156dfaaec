package consumer;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.Retryable;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

@Component
public class Translator {

    private final RestClient client;

    Translator(RestClient.Builder builder, @Value("${translator.url}") String url) {
        client = builder.baseUrl(url).build();
    }

    @Retryable(backoff = @Backoff(60_000))
    @Cacheable("translations")
    public String translate(String text) {
        return client.post()
                .uri("/translate")
                .body(new Text(text))
                .retrieve()
                .body(Text.class)
                .text();
    }

    public String ping(String origin) {
        return new RestTemplate().getForObject(origin + "/ping", String.class);
    }

    record Text(String text) {}
}
