package io.moduletest.http;

import io.moduletest.redirect.TestScope;
import java.lang.StackWalker.StackFrame;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Who built a client, and so whose requests it probably sends. A client in a static field is nobody's. */
final class Birth {

    private static final Birth NOBODYS = new Birth(null, false, false);

    private static final Set<String> STATIC_METHODS = Set.of("<clinit>", "invokeBeforeAllMethods");

    private static final Map<Object, Birth> BIRTHS = Collections.synchronizedMap(new WeakHashMap<>());

    private final boolean partOfContext;

    // Guarded by this.
    private boolean foreign;

    // Guarded by this.
    private @Nullable Guard builder;

    private Birth(@Nullable Guard builder, boolean partOfContext, boolean foreign) {
        this.builder = builder;
        this.partOfContext = partOfContext;
        this.foreign = foreign;
    }

    /** Notes a client that the calling thread has just constructed. */
    static Birth record(Object client) {
        if (!hasIdentity(client)) {
            return NOBODYS;
        }
        Place place = StackWalker.getInstance().walk(Birth::place);
        TestScope scope = TestScope.current();
        Birth birth = NOBODYS;
        if (place != Place.STATIC && scope != null) {
            birth = new Birth(Guard.of(scope), place == Place.BEAN, false);
        } else if (place == Place.BEAN
                || (place == Place.OTHER && ThreadKind.runsTestsInParallel(Thread.currentThread()))) {
            birth = new Birth(null, false, true);
        }
        BIRTHS.put(client, birth);
        return birth;
    }

    /** A subclass's {@code hashCode} may read fields that its constructor has not set yet. */
    private static boolean hasIdentity(Object client) {
        return ClassUtils.getMethod(client.getClass(), "hashCode").getDeclaringClass() == Object.class;
    }

    private static Place place(Stream<StackFrame> frames) {
        for (StackFrame frame : (Iterable<StackFrame>) frames::iterator) {
            if (STATIC_METHODS.contains(frame.getMethodName())) {
                return Place.STATIC;
            }
            if (frame.getClassName().startsWith("org.springframework.beans.factory.")) {
                return Place.BEAN;
            }
        }
        return Place.OTHER;
    }

    static Birth of(Object client) {
        return hasIdentity(client) ? BIRTHS.getOrDefault(client, NOBODYS) : NOBODYS;
    }

    /** The module test that built the client, as long as no one else has used it. */
    synchronized @Nullable Guard builder() {
        return builder;
    }

    /** A client that turns up outside its test was kept in a static field after all. */
    synchronized void usedBy(@Nullable Guard user) {
        if (!Objects.equals(user, builder)) {
            builder = null;
            foreign = false;
        }
    }

    /** Whether it was built along with a bean of a module test. */
    boolean isPartOfContext() {
        return partOfContext;
    }

    /** Whether it is a parallel test's, or another context's, such as a cached one that goes on polling. */
    synchronized boolean isForeign() {
        return foreign;
    }

    private enum Place {
        STATIC,
        BEAN,
        OTHER
    }
}
