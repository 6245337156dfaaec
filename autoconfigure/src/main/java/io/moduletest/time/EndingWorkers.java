package io.moduletest.time;

import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.LogFactory;

/** The workers that have been told to end, until they have. */
final class EndingWorkers {

    private final Queue<Worker> workers = new ConcurrentLinkedQueue<>();

    void add(List<Worker> ended) {
        workers.addAll(ended);
    }

    /** Some tasks end only when their bean is destroyed, so the context does not wait long to close. */
    void awaitBriefly() {
        await(TimeUnit.MILLISECONDS.toNanos(100));
    }

    void awaitEnd() {
        await(TimeUnit.SECONDS.toNanos(1));
        for (Worker worker = workers.poll(); worker != null; worker = workers.poll()) {
            LogFactory.getLog(Flusher.class)
                    .warn("A task ignores interrupts and is left behind on a daemon thread: " + worker.task + ", at "
                            + Arrays.stream(worker.getStackTrace()).limit(8).toList());
        }
    }

    /** Gives up when none has ended for so long. */
    private void await(long nanos) {
        boolean interrupted = Thread.interrupted();
        long deadline = System.nanoTime() + nanos;
        for (Worker first = workers.peek(); first != null && System.nanoTime() < deadline; first = workers.peek()) {
            try {
                first.join(10);
            } catch (InterruptedException ex) {
                interrupted = true;
            }
            if (workers.removeIf(worker -> !worker.isAlive())) {
                deadline = System.nanoTime() + nanos;
            } else {
                workers.forEach(Worker::end);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
