package io.moduletest.time.concurrent;

import io.moduletest.redirect.JdkAccess;
import io.moduletest.support.IdentityRegistry;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.core.Timeline;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.concurrent.ThreadPoolExecutor;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;

/** Knows which executors are the application's, and for which test each of them works. */
@API(status = API.Status.INTERNAL)
public final class Owners {

    /** With the test that made it, if one did. */
    private static final IdentityRegistry<Object, WeakReference<@Nullable Timeline>> HOMES = new IdentityRegistry<>();

    private static final VarHandle POOL_STATE = JdkAccess.field(ThreadPoolExecutor.class, "ctl");

    private Owners() {}

    /** What stands for an executor. A spy is a copy, and shares this part with its original. */
    static Object identityOf(Object executor) {
        Object part = executor instanceof ThreadPoolExecutor pool
                ? POOL_STATE.get(pool)
                : executor instanceof SimpleAsyncTaskExecutor
                        ? ReflectiveAccess.get(executor, "concurrencyThrottle")
                        : null;
        return part != null ? part : executor;
    }

    /** Tells whether it is new. Without a home, it is one that outlives the tests. */
    static boolean add(Object executor, @Nullable Timeline home) {
        WeakReference<@Nullable Timeline> known = HOMES.get(identityOf(executor));
        if (known == null || home != null) {
            HOMES.put(identityOf(executor), new WeakReference<>(home));
        }
        return known == null;
    }

    /** The calling thread's test, else the one that made the executor. Null if its work is for real threads. */
    public static @Nullable Timeline timelineOf(Object executor) {
        WeakReference<@Nullable Timeline> known = HOMES.get(identityOf(executor));
        if (known == null) {
            return null;
        }
        Timeline current = Timeline.current();
        Timeline timeline = current != null ? current : known.get();
        return timeline != null && timeline.redirects && (current != null || timeline.isOpen()) ? timeline : null;
    }
}
