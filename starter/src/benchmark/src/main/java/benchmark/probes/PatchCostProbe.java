package benchmark.probes;

import benchmark.Figures;
import benchmark.Stopwatch;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** What the patches in the JDK cost a thread that is outside any module test. */
class PatchCostProbe {

    private static final int CALLS = 1_000_000;

    private static final int ROUNDS = 7;

    @Test
    void cost() throws InterruptedException {
        measure("before the first module test");
        Timed.millisPerTest(HttpCostProbe.WithoutRequest.class);
        measure("after it");
    }

    private static void measure(String when) throws InterruptedException {
        double park = Double.MAX_VALUE;
        double task = Double.MAX_VALUE;
        for (int round = 0; round < ROUNDS; round++) {
            Stopwatch parking = new Stopwatch();
            for (int i = 0; i < CALLS; i++) {
                LockSupport.unpark(Thread.currentThread());
                LockSupport.park();
            }
            park = Math.min(park, parking.millis());

            ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
            Stopwatch running = new Stopwatch();
            submit(pool);
            pool.shutdown();
            pool.awaitTermination(1, TimeUnit.MINUTES);
            task = Math.min(task, running.millis());
        }
        Figures.report("An unpark and a park " + when + ", ns", park * 1e6 / CALLS);
        Figures.report("An empty task in a pool " + when + ", ns", task * 1e6 / CALLS);
    }

    private static void submit(Executor pool) {
        for (int i = 0; i < CALLS; i++) {
            pool.execute(() -> {});
        }
    }
}
