package io.moduletest.time.core;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * What one timeline keeps for objects that may outlive it, such as its twin of a static pool.
 */
@API(status = API.Status.INTERNAL)
public final class PerTestState {

    private final Timeline timeline;

    private final IdentityHashMap<Object, Object> kept = new IdentityHashMap<>();

    private final List<Runnable> atTheEnd = new ArrayList<>();

    private final IdentityHashMap<Object, Runnable> onStop = new IdentityHashMap<>();

    PerTestState(Timeline timeline) {
        this.timeline = timeline;
    }

    public synchronized <T> T of(Object owner, Class<T> type, Supplier<? extends T> factory) {
        Object known = kept.get(owner);
        if (known == null) {
            known = factory.get();
            if (timeline.isOpen()) {
                kept.put(owner, known);
            }
        }
        return type.cast(known);
    }

    public synchronized void atTheEnd(Runnable step) {
        atTheEnd.add(step);
    }

    /** The step runs each time that queued work is dropped. An owner has one. */
    public synchronized void onStop(Object owner, Runnable step) {
        onStop.put(owner, step);
    }

    /** Here and in {@link #clear} the steps run with no lock held, since one may call a pool. */
    void stop() {
        List<Runnable> due;
        synchronized (this) {
            due = List.copyOf(onStop.values());
        }
        due.forEach(Runnable::run);
    }

    void clear() {
        List<Runnable> due;
        synchronized (this) {
            kept.clear();
            onStop.clear();
            due = List.copyOf(atTheEnd);
            atTheEnd.clear();
        }
        due.forEach(Runnable::run);
    }
}
