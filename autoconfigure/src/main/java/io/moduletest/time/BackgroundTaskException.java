package io.moduletest.time;

import org.apiguardian.api.API;

/**
 * A task failed where nobody could see it: in a void {@code @Async} method, a {@code @Scheduled} method or a task given
 * to {@code execute}, or behind a future that was never read.
 *
 * <p>The cause is what the task threw. The message gives the virtual time and the place where the task was queued.
 * Later failures are attached as suppressed exceptions.
 */
@API(status = API.Status.STABLE)
public final class BackgroundTaskException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    BackgroundTaskException(String message, Throwable cause) {
        super(message, cause);
    }
}
