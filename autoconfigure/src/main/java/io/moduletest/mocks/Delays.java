package io.moduletest.mocks;

import io.moduletest.time.SliceTime;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Lets the time of an {@code after} pass, for the answers of one test. */
final class Delays {

    private final SliceTime time;

    private final CompletableFuture<@Nullable Void> testEnded = new CompletableFuture<>();

    Delays(SliceTime time) {
        this.time = time;
    }

    void schedule(Duration delay, String description, Runnable task) {
        time.schedule(delay, description, task);
    }

    /**
     * A thread that the flusher does not drive, such as one of Reactor's, waits for whichever time passes first,
     * virtual or real. It belongs to a shared pool, so it must be free again when the test ends.
     */
    void sleep(Duration delay, String description) {
        if (time.sleptVirtually(delay)) {
            return;
        }
        CompletableFuture<@Nullable Void> over = testEnded.copy();
        time.schedule(delay, description, () -> over.complete(null));
        try {
            over.completeOnTimeout(null, delay.toNanos(), TimeUnit.NANOSECONDS).get();
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException ex) {
            throw new AssertionError("Nothing makes this future fail", ex);
        }
    }

    void close() {
        testEnded.complete(null);
    }
}
