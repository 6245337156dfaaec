package benchmark;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Real time, for probes. */
public final class Stopwatch {

    private final long start = nanoTime();

    public double millis() {
        return (nanoTime() - start) / 1e6;
    }

    /** By reflection, since a plain call in this build's classes is virtual during a module test. */
    private static long nanoTime() {
        try {
            return (Long) System.class.getMethod("nanoTime").invoke(null);
        } catch (ReflectiveOperationException ex) {
            throw new LinkageError("Cannot read the clock", ex);
        }
    }

    /** To be called outside a test, where the executor is real. */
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
