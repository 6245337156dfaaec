package io.moduletest.time;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Future;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Drives the virtual timeline of a module test. Inject it with {@code @Autowired}.
 *
 * <p>The module's clocks, executors, schedulers, sleeps and time-outs all follow this timeline, and nothing on it runs
 * until the test calls one of these methods or waits. Tasks run one at a time, off the test's thread, by due time and
 * then in the order submitted. A task that sleeps or waits is parked while others run.
 *
 * <p>A method that runs tasks finishes its work and then throws {@link BackgroundTaskException} if one of them failed
 * where nobody could see it. It throws an {@link AssertionError} that lists the pending tasks when it exceeds
 * {@code module-test.time.max-tasks}, or sees no progress for {@code module-test.time.timeout}.
 *
 * <p>A task may call {@link #await}, {@link #now} and {@link #pending}. Those are also all that work under
 * {@code module-test.time.mode: real}. The other methods then throw {@link IllegalStateException}.
 */
@API(status = API.Status.STABLE)
public interface Flusher {

    /**
     * Runs all that is due, and what that queues, while time stands still. It waits for requests in flight to declared
     * services, and does not wait for parked tasks.
     */
    void flush();

    /**
     * Moves time forward and runs each task at its own due time, one that is due exactly at the end included.
     *
     * @throws IllegalArgumentException if the duration is negative
     */
    void advance(Duration duration);

    /**
     * Advances to the given instant.
     *
     * @throws IllegalArgumentException if the instant is before {@link #now()}
     */
    void advanceTo(Instant instant);

    /** Advances until only periodic tasks remain. Those run whenever they fall due on the way. */
    void drain();

    /**
     * Flushes and advances until the future is done. A future that another thread completes is waited for in real time.
     *
     * @return the future's value; if it failed, its cause is thrown as it is, even a checked one
     */
    <T extends @Nullable Object> T await(Future<T> future);

    /** The time on the timeline. */
    Instant now();

    /**
     * The tasks that are queued, asleep or waiting with a time-out, in the order in which they would run. A task that
     * waits with no time-out has no due time and is not listed.
     */
    List<PendingTask> pending();
}
