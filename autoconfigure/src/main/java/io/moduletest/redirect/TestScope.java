package io.moduletest.redirect;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Tells a redirected call which module test its thread works for, and what that test put in the call's place. */
@API(status = API.Status.INTERNAL)
public final class TestScope {

    private static final ThreadLocal<@Nullable Seat> SEAT = new InheritableThreadLocal<>() {
        @Override
        protected @Nullable Seat childValue(@Nullable Seat parent) {
            if (parent == null || parent.scope.closed) {
                return null;
            }
            Runnable listener = parent.scope.threadListener;
            if (listener != null && parent.role != Role.HEIR) {
                listener.run();
            }
            return new Seat(parent.scope, Role.HEIR);
        }
    };

    private final Map<Class<?>, Object> targets = new ConcurrentHashMap<>();

    private final List<Thread> testThreads = new CopyOnWriteArrayList<>();

    private volatile @Nullable Runnable threadListener;

    private volatile boolean closed;

    private TestScope() {}

    public static TestScope open() {
        return new TestScope();
    }

    /** The scope of this thread, or null outside a module test. */
    public static @Nullable TestScope current() {
        Seat seat = SEAT.get();
        if (seat != null && seat.role == Role.HEIR) {
            seat = claim(seat.scope);
            SEAT.set(seat);
        }
        return seat == null || seat.scope.closed ? null : seat.scope;
    }

    /**
     * Most threads that a test happens to start belong to shared pools and go on to serve other tests. Only those that
     * exist to run a piece of this test inherit its scope.
     */
    private static @Nullable Seat claim(TestScope scope) {
        Thread thread = Thread.currentThread();
        if (thread.getName().startsWith("junit-timeout-thread")) {
            scope.testThreads.add(thread);
            return new Seat(scope, Role.TEST);
        }
        return thread.getName().startsWith("awaitility") ? new Seat(scope, Role.HELPER) : null;
    }

    /** Makes this thread the test's own until the binding is closed: its waits and sleeps drive the timeline. */
    public Binding bind() {
        Thread thread = Thread.currentThread();
        Binding seated = sit(Role.TEST);
        testThreads.add(thread);
        return () -> {
            testThreads.remove(thread);
            seated.close();
        };
    }

    /** Makes another thread work for the test until the binding is closed, but leaves its waits and sleeps real. */
    public Binding assist() {
        return sit(isTestThread() ? Role.TEST : Role.HELPER);
    }

    private Binding sit(Role role) {
        Seat previous = SEAT.get();
        SEAT.set(new Seat(this, role));
        return () -> SEAT.set(previous);
    }

    /** Whether the calling thread runs this scope's test. */
    public boolean isTestThread() {
        Seat seat = current() == this ? SEAT.get() : null;
        return seat != null && seat.role == Role.TEST;
    }

    /** The threads that run this scope's test at the moment. */
    public List<Thread> testThreads() {
        return List.copyOf(testThreads);
    }

    /** Has each thread of this scope call the listener as it constructs another thread. */
    public void onNewThread(Runnable listener) {
        threadListener = listener;
    }

    public <T> void put(Class<T> type, T target) {
        targets.put(type, target);
    }

    public <T> @Nullable T get(Class<T> type) {
        return type.cast(targets.get(type));
    }

    public boolean isClosed() {
        return closed;
    }

    public void close() {
        closed = true;
        threadListener = null;
        targets.clear();
        testThreads.clear();
    }

    /** Undoes {@link #bind()} or {@link #assist()}; close it on the thread that it binds. */
    @API(status = API.Status.INTERNAL)
    public interface Binding extends AutoCloseable {
        @Override
        void close();
    }

    private enum Role {
        TEST,
        HELPER,
        /** Started by a thread of the scope, and not yet told apart. */
        HEIR
    }

    private record Seat(TestScope scope, Role role) {}
}
