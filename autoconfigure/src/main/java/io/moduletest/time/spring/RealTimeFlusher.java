package io.moduletest.time.spring;

import io.moduletest.support.RealTimeWait;
import io.moduletest.time.Flusher;
import io.moduletest.time.PendingTask;
import io.moduletest.time.concurrent.Futures;
import io.moduletest.time.core.StuckErrors;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The flusher of {@code time.mode: real}, which can wait but has nothing to drive. */
final class RealTimeFlusher implements Flusher {

    private final Duration timeout;

    RealTimeFlusher(Duration timeout) {
        this.timeout = timeout;
    }

    @Override
    public void flush() {
        throw refuse("flush()");
    }

    @Override
    public void advance(Duration duration) {
        throw refuse("advance()");
    }

    @Override
    public void advanceTo(Instant instant) {
        throw refuse("advanceTo()");
    }

    @Override
    public void drain() {
        throw refuse("drain()");
    }

    @Override
    public <T extends @Nullable Object> T await(Future<T> future) {
        RealTimeWait patience = new RealTimeWait();
        try {
            while (!future.isDone()) {
                patience.pause();
                if (patience.spent() > TimeUnit.NANOSECONDS.convert(timeout)) {
                    throw new AssertionError("await() gave up on " + future + " after " + StuckErrors.format(timeout)
                            + ". If it needs longer, raise module-test.time.timeout.");
                }
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new AssertionError("await() was interrupted", ex);
        }
        return Futures.valueOf(future);
    }

    @Override
    public Instant now() {
        return Instant.now();
    }

    @Override
    public List<PendingTask> pending() {
        return List.of();
    }

    private static IllegalStateException refuse(String call) {
        return new IllegalStateException(call + " needs virtual time, but module-test.time.mode is real."
                + " Wait with await(future), or remove that setting.");
    }
}
