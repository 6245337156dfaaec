package benchmark.probes;

import static org.assertj.core.api.Assertions.assertThat;

import benchmark.Figures;
import benchmark.Stopwatch;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.scheduling.annotation.Scheduled;

/** A virtual day of a job that runs every second, beside as many round trips to a JDK executor. */
@ModuleTest(VirtualDayProbe.Job.class)
class VirtualDayProbe {

    private static final int RUNS = 86_400;

    private static double roundTrips;

    static class Job {
        int runs;

        @Scheduled(initialDelay = 1000, fixedRate = 1000)
        void run() {
            runs++;
        }
    }

    @BeforeAll
    static void timeRoundTrips() throws Exception {
        roundTrips = Stopwatch.millisForRoundTrips(RUNS);
    }

    @Test
    void day(@Autowired Job job, @Autowired Flusher flusher) {
        Stopwatch watch = new Stopwatch();
        flusher.advance(Duration.ofDays(1));
        double day = watch.millis();
        double heap = Figures.retainedMegabytes();
        flusher.advance(Duration.ofDays(9));

        assertThat(job.runs).isEqualTo(10 * RUNS);
        Figures.report("A virtual day, ms", day);
        Figures.report("86,400 round trips, ms", roundTrips);
        Figures.report("Ratio", day / roundTrips);
        Figures.report("Growth of the heap over nine more days, MB", Figures.retainedMegabytes() - heap);
    }
}
