package io.moduletest.mocks;

import io.moduletest.time.spring.SliceTime;
import io.moduletest.values.ValueWrapper;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Lets the time of an {@code after} pass, for the answers of one test. */
final class AnswerDelays {

    private final SliceTime time;

    private final CompletableFuture<@Nullable Void> testEnded = new CompletableFuture<>();

    AnswerDelays(SliceTime time) {
        this.time = time;
    }

    ValueWrapper.Delay of(Duration delay, String description) {
        return new ValueWrapper.Delay() {
            @Override
            public Duration length() {
                return delay;
            }

            @Override
            public Runnable thenRun(Runnable task) {
                Future<?> scheduled = time.schedule(delay, description, task);
                return () -> scheduled.cancel(false);
            }
        };
    }

    /**
     * A thread that the flusher does not drive waits for whichever time passes first,
     * virtual or real. It belongs to a shared pool, so it must be free again when the test ends.
     */
    @SuppressWarnings("FutureReturnValueIgnored")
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
