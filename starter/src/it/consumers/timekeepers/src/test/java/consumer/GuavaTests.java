package consumer;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.BDDMockito.given;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import com.google.common.util.concurrent.ListeningExecutorService;
import com.google.common.util.concurrent.MoreExecutors;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(GuavaTests.Quotes.class)
class GuavaTests {

    @Autowired
    Quotes quotes;

    @Autowired
    Partner partner;

    @Autowired
    Flusher flusher;

    @Test
    void getDrivesTheTimelineUntilTheFutureIsDone() throws Exception {
        given(partner.call()).willReturn("10.50");
        Instant start = flusher.now();

        assertThat(quotes.inAnHour().get()).isEqualTo("10.50");

        assertThat(flusher.now()).isEqualTo(start.plus(ofHours(1)));
    }

    @Test
    void getDrivesTheTimelineForACombinedFuture() throws Exception {
        given(partner.call()).willReturn("10.50", "11.00");
        Instant start = flusher.now();

        assertThat(Futures.allAsList(quotes.inAnHour(), quotes.inAnHour()).get())
                .containsExactly("10.50", "11.00");

        assertThat(flusher.now()).isEqualTo(start.plus(ofHours(2)));
    }

    @Test
    void theTimeOutOfGetCountsVirtualTime() throws Exception {
        given(partner.call()).willReturn("10.50");
        Instant start = flusher.now();
        ListenableFuture<String> quote = quotes.inAnHour();

        assertThatThrownBy(() -> quote.get(ofHours(1).toNanos() - 1, TimeUnit.NANOSECONDS))
                .isInstanceOf(TimeoutException.class);
        assertThat(flusher.now()).isEqualTo(start.plus(ofHours(1)).minusNanos(1));

        assertThat(quote.get(1, TimeUnit.NANOSECONDS)).isEqualTo("10.50");
    }

    @Test
    void aFailureShowsOnlyInTheFutureThatCaughtIt() {
        given(partner.call()).willThrow(new IllegalStateException("down"));
        ListenableFuture<String> read = quotes.inAnHour();
        ListenableFuture<String> unread = quotes.inAnHour();

        flusher.drain();

        assertThatThrownBy(() -> flusher.await(read))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("down");
        assertThat(unread).isDone();
    }

    static class Quotes {

        private final ListeningExecutorService pool =
                MoreExecutors.listeningDecorator(Executors.newSingleThreadExecutor());

        private final Partner partner;

        Quotes(Partner partner) {
            this.partner = partner;
        }

        ListenableFuture<String> inAnHour() {
            return pool.submit(() -> {
                TimeUnit.HOURS.sleep(1);
                return partner.call();
            });
        }
    }
}
