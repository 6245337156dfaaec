package io.moduletest.time;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The function of a dependent stage. Its failure fails the test unless somebody reads that stage or a later one. */
final class Step {

    private final Timeline timeline;

    private final Origin origin;

    private volatile @Nullable CompletableFuture<?> stage;

    Step(Timeline timeline, Origin origin, Object function) {
        // The JDK sees only the wrapper, and so cannot refuse a null itself.
        Objects.requireNonNull(function);
        this.timeline = timeline;
        this.origin = origin;
    }

    <T> CompletableFuture<T> yields(CompletableFuture<T> result) {
        stage = result;
        return result;
    }

    <T> T run(Supplier<T> function) {
        try {
            return function.get();
        } catch (Throwable failure) {
            timeline.failures.inFuture(origin, failure, () -> stage instanceof Promise<?> promise && promise.isRead());
            throw failure;
        }
    }

    void perform(Runnable action) {
        run(() -> {
            action.run();
            return true;
        });
    }
}
