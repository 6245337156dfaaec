package io.moduletest.http;

import java.lang.StackWalker.StackFrame;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who built a client, and so whose requests it probably sends. A client in a static field is nobody's. */
final class Birth {

    private static final Birth NOBODYS = new Birth(null, false, false);

    private static final Birth FOREIGN = new Birth(null, false, true);

    private static final Map<Object, Birth> BIRTHS = Collections.synchronizedMap(new WeakHashMap<>());

    private final boolean partOfContext;

    private final boolean foreign;

    // Guarded by this.
    private @Nullable Guard builder;

    private Birth(@Nullable Guard builder, boolean partOfContext, boolean foreign) {
        this.builder = builder;
        this.partOfContext = partOfContext;
        this.foreign = foreign;
    }

    /** Notes a client that the calling thread has just constructed. */
    static Birth record(Object client) {
        Place place = StackWalker.getInstance().walk(Birth::place);
        Guard guard = Guard.current();
        Birth birth = NOBODYS;
        if (place != Place.STATIC_INITIALIZER && guard != null) {
            birth = new Birth(guard, place == Place.BEAN, false);
        } else if (place == Place.BEAN) {
            birth = FOREIGN;
        }
        BIRTHS.put(client, birth);
        return birth;
    }

    private static Place place(Stream<StackFrame> frames) {
        for (StackFrame frame : (Iterable<StackFrame>) frames::iterator) {
            if (frame.getMethodName().equals("<clinit>")) {
                return Place.STATIC_INITIALIZER;
            }
            if (frame.getClassName().startsWith("org.springframework.beans.factory.")) {
                return Place.BEAN;
            }
        }
        return Place.OTHER;
    }

    static Birth of(Object client) {
        return BIRTHS.getOrDefault(client, NOBODYS);
    }

    /** The module test that built the client, as long as no one else has used it. */
    synchronized @Nullable Guard builder() {
        return builder;
    }

    /** A client that turns up outside its test was kept in a static field after all. */
    synchronized void usedBy(@Nullable Guard user) {
        if (!Objects.equals(user, builder)) {
            builder = null;
        }
    }

    /** Whether it was built along with a bean of a module test. */
    boolean isPartOfContext() {
        return partOfContext;
    }

    /** Whether it was built along with a bean of some other context, such as a cached one that goes on polling. */
    boolean isForeign() {
        return foreign;
    }

    private enum Place {
        STATIC_INITIALIZER,
        BEAN,
        OTHER
    }
}
