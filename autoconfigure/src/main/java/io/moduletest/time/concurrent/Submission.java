package io.moduletest.time.concurrent;

import io.moduletest.scope.ApplicationCode;
import io.moduletest.support.DaemonThreads;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.core.Task;
import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.TimelineThread;
import java.util.concurrent.ScheduledFuture;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.SchedulingAwareRunnable;
import org.springframework.scheduling.support.DelegatingErrorHandlingRunnable;

/**
 * What can be learnt about a task as it is handed in.
 *
 * @param declared whether it is a {@code @Scheduled} method or the like, whose future nobody is given
 * @param triggered whether a trigger will schedule it again
 */
@API(status = API.Status.INTERNAL)
public record Submission(TaskOrigin origin, boolean declared, boolean triggered) {

    public static Submission of(Object work, ApplicationCode code) {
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

    /** The JDK's HTTP client needs its executor to get on with a request, so that work runs at once and elsewhere. */
    public boolean bypasses(Runnable work) {
        if (origin.plumbing) {
            DaemonThreads.start("module-test-http", work);
        }
        return origin.plumbing;
    }

    /** Spring's schedulers catch a task's failure before the executor sees it, so it is noted on the way out. */
    public static @Nullable Watched watch(Object work) {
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
                TimelineThread me = TimelineThread.background();
                Task task = me == null ? null : me.task;
                if (me != null && me.ended) {
                    return;
                }
                if (task != null) {
                    task.failure = UnreadFailures.unwrap(failure);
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
