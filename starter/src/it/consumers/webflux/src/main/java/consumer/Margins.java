package consumer;

import java.math.BigDecimal;
import reactor.core.publisher.Mono;

public interface Margins {

    Mono<BigDecimal> of(String currency);
}
