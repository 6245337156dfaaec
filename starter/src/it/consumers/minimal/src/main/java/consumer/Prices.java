package consumer;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CompletableFuture;

public interface Prices {

    Price of(String sku);

    CompletableFuture<List<Price>> all();

    record Price(String sku, BigDecimal amount, LocalDate since) {}
}
