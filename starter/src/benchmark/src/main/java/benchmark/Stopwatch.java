package benchmark;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Real time, for probes: in their own package {@code System.nanoTime()} and executors are virtual. */
public final class Stopwatch {

    private final long start = System.nanoTime();

    public double millis() {
        return (System.nanoTime() - start) / 1e6;
    }

    public static double millisForRoundTrips(int count) throws InterruptedException, ExecutionException {
        ExecutorService executor = Executors.newSingleThreadExecutor();
        Stopwatch watch = new Stopwatch();
        for (int i = 0; i < count; i++) {
            executor.submit(() -> {}).get();
        }
        executor.shutdown();
        return watch.millis();
    }
}
