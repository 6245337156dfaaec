package consumer;

import java.math.BigDecimal;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

@RestController
public class Quotes {

    private final WebClient rates;

    private final Margins margins;

    Quotes(WebClient.Builder builder, @Value("${rates.url}") String url, Margins margins) {
        this.rates = builder.baseUrl(url).build();
        this.margins = margins;
    }

    @GetMapping("/quotes/{currency}")
    Mono<Rate> quote(@PathVariable String currency) {
        return rates.get()
                .uri("/rates/{currency}", currency)
                .retrieve()
                .bodyToMono(Rate.class)
                .zipWith(
                        margins.of(currency),
                        (rate, margin) -> new Rate(rate.value().add(margin)));
    }

    record Rate(BigDecimal value) {}
}
