package io.moduletest.time;

import io.moduletest.scope.ApplicationCode;
import io.moduletest.support.ReflectiveAccess;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.concurrent.ScheduledFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.SchedulingAwareRunnable;
import org.springframework.scheduling.support.DelegatingErrorHandlingRunnable;

/**
 * What can be learnt about a task as it is handed in.
 *
 * @param declared whether it is a {@code @Scheduled} method or the like, whose future nobody is given
 * @param triggered whether a trigger will schedule it again
 */
record Submission(TaskOrigin origin, boolean declared, boolean triggered) {

    static Submission of(Object work, ApplicationCode code) {
        Watched watched = watch(work);
        if (watched == null) {
            return new Submission(TaskOrigin.here(code, null), false, false);
        }
        // A trigger hands in the same object for every run, and the first origin is the telling one.
        Submission known = watched.submission;
        if (known == null) {
            boolean declared = watched.delegate instanceof SchedulingAwareRunnable;
            boolean named = declared && !watched.delegate.toString().contains("$$Lambda");
            TaskOrigin origin =
                    named ? TaskOrigin.declared("@Scheduled " + watched.delegate) : TaskOrigin.here(code, null);
            known = new Submission(origin, declared, work instanceof ScheduledFuture);
            watched.submission = known;
        }
        return known;
    }

    /** Spring's schedulers catch a task's failure before the executor sees it, so it is noted on the way out. */
    static @Nullable Watched watch(Object work) {
        if (work instanceof DelegatingErrorHandlingRunnable
                && ReflectiveAccess.get(work, "delegate") instanceof Runnable inner) {
            if (inner instanceof Watched watched) {
                return watched;
            }
            Watched watched = new Watched(inner);
            ReflectiveAccess.set(work, "delegate", watched);
            return watched;
        }
        return null;
    }

    static final class Watched implements Runnable {

        private final Runnable delegate;

        private volatile @Nullable Submission submission;

        private Watched(Runnable delegate) {
            this.delegate = delegate;
        }

        @Override
        public void run() {
            try {
                delegate.run();
            } catch (Throwable failure) {
                if (Worker.isCurrentEnded()) {
                    return;
                }
                Task task = Worker.currentTask();
                if (task != null) {
                    task.failure = failure instanceof UndeclaredThrowableException wrapper
                            ? wrapper.getUndeclaredThrowable()
                            : failure;
                }
                throw failure;
            }
        }

        @Override
        public String toString() {
            return delegate.toString();
        }
    }
}
