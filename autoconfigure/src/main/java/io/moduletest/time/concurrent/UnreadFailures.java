package io.moduletest.time.concurrent;

import io.moduletest.support.IdentityRegistry;
import io.moduletest.time.core.Task;
import io.moduletest.time.core.TimelineThread;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apiguardian.api.API;

/** Fails a test for a future of the JDK's that the application was handed, that has failed, and that nobody has read. */
@API(status = API.Status.INTERNAL)
public final class UnreadFailures {

    private static final IdentityRegistry<Future<?>, Handed> HANDED = new IdentityRegistry<>();

    private UnreadFailures() {}

    /** With {@code unread}, the future is one that nobody is given. */
    public static void watch(Future<?> future, boolean unread) {
        HANDED.put(future, new Handed(new AtomicBoolean(), unread));
    }

    /** On the thread that has run its task. */
    public static void failed(Future<?> future, Throwable failure) {
        Handed handed = HANDED.get(future);
        TimelineThread me = TimelineThread.background();
        Task task = me == null ? null : me.task;
        if (handed != null && me != null && task != null) {
            // A cancelled task that fails on its interrupt has done as it was told.
            task.failure = handed.unread && !future.isCancelled() ? unwrap(failure) : null;
            if (!handed.unread && !future.isCancelled()) {
                me.timeline.failures.inFuture(
                        task.origin, failure, failure instanceof CompletionException, handed.read::get);
            }
        }
    }

    public static void read(Object future) {
        setRead(future, true);
    }

    /** After a look that was not the application's. */
    public static void forgetReading(Object future) {
        setRead(future, false);
    }

    private static void setRead(Object future, boolean read) {
        Handed handed = HANDED.get(future);
        if (handed != null) {
            handed.read.set(read);
        }
    }

    public static Throwable unwrap(Throwable failure) {
        return failure instanceof UndeclaredThrowableException wrapper ? wrapper.getUndeclaredThrowable() : failure;
    }

    private record Handed(AtomicBoolean read, boolean unread) {}
}
