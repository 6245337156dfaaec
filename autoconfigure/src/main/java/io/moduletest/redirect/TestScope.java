package io.moduletest.redirect;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Tells a redirected call which module test its thread works for, and what that test put in the call's place. */
@API(status = API.Status.INTERNAL)
public final class TestScope {

    private static final ThreadLocal<@Nullable TestScope> BOUND = new ThreadLocal<>();

    private final Map<Class<?>, Object> targets = new ConcurrentHashMap<>();

    private volatile boolean closed;

    private TestScope() {}

    public static TestScope open() {
        return new TestScope();
    }

    /** The scope of this thread, or null outside a module test. */
    public static @Nullable TestScope current() {
        TestScope scope = BOUND.get();
        return scope == null || scope.closed ? null : scope;
    }

    /** Makes this thread work for this scope until the binding is closed. */
    public Binding bind() {
        TestScope previous = BOUND.get();
        BOUND.set(this);
        return () -> BOUND.set(previous);
    }

    public <T> void put(Class<T> type, T target) {
        targets.put(type, target);
    }

    public <T> @Nullable T get(Class<T> type) {
        return type.cast(targets.get(type));
    }

    public void close() {
        closed = true;
        targets.clear();
    }

    /** Undoes {@link #bind()}; close it on the thread that it binds. */
    @API(status = API.Status.INTERNAL)
    public interface Binding extends AutoCloseable {
        @Override
        void close();
    }
}
