package io.moduletest.time.concurrent;

import io.moduletest.redirect.JdkAccess;
import io.moduletest.support.IdentityRegistry;
import io.moduletest.time.core.Timeline;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.util.ReflectionUtils;

/** Knows which executors are the application's, and for which test each of them works. */
@API(status = API.Status.INTERNAL)
public final class Owners {

    private static final IdentityRegistry<Object, Owner> OWNERS = new IdentityRegistry<>();

    private static final VarHandle POOL_STATE = JdkAccess.field(ThreadPoolExecutor.class, "ctl");

    private static final Field THROTTLE =
            Objects.requireNonNull(ReflectionUtils.findField(SimpleAsyncTaskExecutor.class, "concurrencyThrottle"));

    static {
        ReflectionUtils.makeAccessible(THROTTLE);
    }

    private Owners() {}

    /** The home is the test that made the executor, if one did. */
    private record Owner(WeakReference<@Nullable Timeline> home, boolean eager) {}

    /** What stands for an executor. A spy is a copy, and shares this part with its original. */
    static Object identityOf(Object executor) {
        Object part = executor instanceof ThreadPoolExecutor pool
                ? POOL_STATE.get(pool)
                : executor instanceof SimpleAsyncTaskExecutor ? ReflectionUtils.getField(THROTTLE, executor) : null;
        return part != null ? part : executor;
    }

    /** Tells whether it is new. Without a home, it is one that outlives the tests. */
    static boolean add(Object executor, @Nullable Timeline home) {
        Owner known = OWNERS.get(identityOf(executor));
        if (known == null || home != null) {
            OWNERS.put(identityOf(executor), new Owner(new WeakReference<>(home), false));
        }
        return known == null;
    }

    /** For a pool inside a library's scheduler. Each test that uses it gets a twin whose tasks start at once. */
    public static void addEager(ScheduledThreadPoolExecutor pool, @Nullable Timeline home) {
        if (OWNERS.get(identityOf(pool)) == null) {
            OWNERS.put(identityOf(pool), new Owner(new WeakReference<>(home), true));
        }
    }

    static boolean isEager(Object executor) {
        Owner known = OWNERS.get(identityOf(executor));
        return known != null && known.eager;
    }

    /** The calling thread's test, else the one that made the executor. Null if its work is for real threads. */
    public static @Nullable Timeline timelineOf(Object executor) {
        Owner known = OWNERS.get(identityOf(executor));
        if (known == null) {
            return null;
        }
        Timeline current = Timeline.current();
        Timeline timeline = current != null ? current : known.home.get();
        return timeline != null && timeline.redirects && (current != null || timeline.isOpen()) ? timeline : null;
    }
}
