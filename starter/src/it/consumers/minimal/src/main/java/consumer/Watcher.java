package consumer;

import java.time.LocalDateTime;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** In a project with no application class. */
@Component
public class Watcher {

    private static final ExecutorService POOL = Executors.newFixedThreadPool(2);

    private final Prices prices;

    private final Journal journal;

    Watcher(Prices prices, Journal journal) {
        this.prices = prices;
        this.journal = journal;
    }

    @Scheduled(cron = "0 0 12 * * *")
    void daily() {
        journal.note(LocalDateTime.now() + " " + prices.of("sku-1").amount());
    }

    @Async
    public void later() throws InterruptedException {
        Thread.sleep(60_000);
        journal.note("later");
    }

    public int count() throws InterruptedException, ExecutionException {
        return POOL.submit(() -> prices.all().join().size()).get();
    }
}
