package io.moduletest.time;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;

/** What one timeline keeps for objects that outlive it, such as its lane in a static pool. */
final class PerTestState {

    private final Timeline timeline;

    private final IdentityHashMap<Object, Object> kept = new IdentityHashMap<>();

    private final List<Runnable> farewells = new ArrayList<>();

    PerTestState(Timeline timeline) {
        this.timeline = timeline;
    }

    synchronized <T> T of(Object guest, Class<T> type, Supplier<? extends T> factory) {
        Object known = kept.get(guest);
        if (known == null) {
            known = factory.get();
            if (timeline.isOpen()) {
                kept.put(guest, known);
            }
        }
        return type.cast(known);
    }

    synchronized void atTheEnd(Runnable farewell) {
        farewells.add(farewell);
    }

    void clear() {
        List<Runnable> due;
        synchronized (this) {
            kept.clear();
            due = List.copyOf(farewells);
            farewells.clear();
        }
        due.forEach(Runnable::run);
    }
}
