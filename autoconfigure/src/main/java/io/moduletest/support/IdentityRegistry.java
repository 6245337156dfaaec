package io.moduletest.support;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent map with weak keys that goes by identity, for objects whose {@code equals} is the application's. It never
 * parks a thread.
 */
@API(status = API.Status.INTERNAL)
public final class IdentityRegistry<K, V> {

    private final Map<Object, V> entries = new ConcurrentHashMap<>();

    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    public @Nullable V get(Object key) {
        return entries.isEmpty() ? null : entries.get(new Probe(key));
    }

    public void put(K key, V value) {
        for (Object stale = collected.poll(); stale != null; stale = collected.poll()) {
            entries.remove(stale);
        }
        if (entries.replace(new Probe(key), value) == null) {
            entries.put(new Key(key, collected), value);
        }
    }

    public @Nullable V remove(Object key) {
        return entries.isEmpty() ? null : entries.remove(new Probe(key));
    }

    public void removeIf(Predicate<V> condition) {
        entries.values().removeIf(condition);
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** As it is stored. It equals only itself. */
    private static final class Key extends WeakReference<Object> {

        private final int hash;

        Key(Object target, ReferenceQueue<Object> queue) {
            super(target, queue);
            this.hash = System.identityHashCode(target);
        }

        @Override
        public boolean equals(Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    /** The map asks the key that it is given whether it equals a stored one. */
    private record Probe(Object target) {

        @Override
        public boolean equals(Object other) {
            // Unlike refersTo, get needs no call into the JVM before it is fully compiled.
            return other instanceof Key key && key.get() == target;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(target);
        }
    }
}
