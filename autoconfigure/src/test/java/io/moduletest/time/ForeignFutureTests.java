package io.moduletest.time;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.example.parking.ParkingFuture;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import wiremock.com.google.common.util.concurrent.MoreExecutors;

/** Futures that something other than the pool makes for its tasks. The Guava is the copy inside WireMock's jar. */
@ModuleTest({ForeignFutureTests.Reports.class, Diary.class})
@SuppressWarnings("FutureReturnValueIgnored")
class ForeignFutureTests {

    @Autowired
    Reports reports;

    @Autowired
    Diary diary;

    @Test
    void waitingForGuavasFutureAdvancesTime() throws Exception {
        assertThat(reports.listenable(5).get()).isEqualTo("report");

        assertThat(diary.elapsed()).isEqualTo(ofMinutes(5));
    }

    @Test
    void itsTimeOutIsVirtualToo() {
        assertThatThrownBy(() -> reports.listenable(5).get(4, TimeUnit.MINUTES)).isInstanceOf(TimeoutException.class);

        assertThat(diary.elapsed()).isEqualTo(ofMinutes(4));
    }

    @Test
    void aFutureThatParksInsideALibraryRunsWhatIsDue() {
        assertThat(new ParkingFuture(reports.listenable(0)).await(30, TimeUnit.SECONDS))
                .isTrue();
    }

    @Test
    void aFailureThatIsTakenFromACompletionServiceIsRead() {
        assertThatThrownBy(() -> reports.failing().take().get()).hasRootCauseMessage("no data");
    }

    @Test
    void oneThatIsNeverTakenFailsTheTest() {
        assertThat(Cases.failureOf(NeverTakenCase.class))
                .isInstanceOf(BackgroundTaskException.class)
                .hasMessageContaining("Nobody read its future")
                .hasRootCauseMessage("no data");
    }

    @ModuleTest(Reports.class)
    static class NeverTakenCase {
        @Test
        void test(@Autowired Reports reports, @Autowired Flusher flusher) {
            reports.failing();
            flusher.flush();
        }
    }

    static class Reports {
        private final ExecutorService pool = Executors.newFixedThreadPool(2);

        Future<String> listenable(int minutes) {
            return MoreExecutors.listeningDecorator(pool).submit(() -> {
                TimeUnit.MINUTES.sleep(minutes);
                return "report";
            });
        }

        CompletionService<String> failing() {
            CompletionService<String> results = new ExecutorCompletionService<>(pool);
            results.submit(() -> {
                throw new IllegalStateException("no data");
            });
            return results;
        }
    }
}
