package io.moduletest.slice;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Runs steps that must all run, and keeps the first failure first. */
final class FailureCollector {

    private @Nullable Throwable first;

    void run(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException | Error failure) {
            add(failure);
        }
    }

    void add(Throwable failure) {
        if (first == null) {
            first = failure;
        } else if (first != failure) {
            first.addSuppressed(failure);
        }
    }

    Optional<Throwable> first() {
        return Optional.ofNullable(first);
    }

    void rethrow() {
        if (first != null) {
            ReflectionUtils.rethrowRuntimeException(first);
        }
    }
}
