package io.moduletest.time.concurrent;

import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.Timeline;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;

/** The function of a dependent stage. Its failure fails the test unless somebody reads that stage or a later one. */
final class StageFunction {

    private final Timeline timeline;

    private final TaskOrigin origin;

    private final FailureReadFlag receipt = new FailureReadFlag();

    StageFunction(Timeline timeline, TaskOrigin origin, Object function) {
        // The JDK sees only the wrapper, and so cannot refuse a null itself.
        Objects.requireNonNull(function);
        this.timeline = timeline;
        this.origin = origin;
    }

    <T> CompletableFuture<T> yields(CompletableFuture<T> stage) {
        ((WatchedStage<T>) stage).receipt.covers(receipt);
        return stage;
    }

    /** What to give the JDK for a stage whose outcome this step only passes on, which is not yet reading it. */
    <T> CompletionStage<T> passOn(CompletionStage<T> other) {
        if (!(other instanceof WatchedStage<T> watched)) {
            return other;
        }
        watched.passesTo(receipt, 1);
        return new CompletableFuture<>() {
            @Override
            public CompletableFuture<T> toCompletableFuture() {
                return watched;
            }
        };
    }

    <T> T run(Supplier<T> function) {
        return recover(null, function);
    }

    void perform(Runnable action) {
        observe(null, action);
    }

    /** A function that throws the failure it was given, wrapped or not, has seen that failure and adds none. */
    <T> T recover(@Nullable Throwable given, Supplier<T> function) {
        try {
            return function.get();
        } catch (Throwable failure) {
            if (given == null || !rootOf(given).equals(rootOf(failure))) {
                timeline.failures.inFuture(origin, failure, receipt::isRead);
            }
            throw failure;
        }
    }

    void observe(@Nullable Throwable given, Runnable action) {
        recover(given, () -> {
            action.run();
            return true;
        });
    }

    private static Throwable rootOf(Throwable failure) {
        return NestedExceptionUtils.getMostSpecificCause(failure);
    }
}
