package io.moduletest.http.clients;

import io.moduletest.scope.TestScope;
import io.moduletest.scope.ThreadKind;
import java.lang.StackWalker.StackFrame;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * The test that built an HTTP client, which is the best evidence of whose request it sends from a shared thread. A client
 * that was built in a static initializer has no owner.
 */
@API(status = API.Status.INTERNAL)
public final class ClientOwner {

    private static final ClientOwner NOBODY = new ClientOwner(null, false, false);

    private static final Set<String> STATIC_METHODS = Set.of("<clinit>", "invokeBeforeAllMethods");

    private static final Map<Object, ClientOwner> OWNERS = Collections.synchronizedMap(new WeakHashMap<>());

    private final boolean partOfContext;

    // Guarded by this.
    private boolean foreign;

    // Guarded by this.
    private @Nullable RequestGuard builder;

    private ClientOwner(@Nullable RequestGuard builder, boolean partOfContext, boolean foreign) {
        this.builder = builder;
        this.partOfContext = partOfContext;
        this.foreign = foreign;
    }

    /** Notes a client that the calling thread has just constructed. */
    public static ClientOwner record(Object client) {
        if (!hasIdentity(client)) {
            return NOBODY;
        }
        Place place = StackWalker.getInstance().walk(ClientOwner::place);
        TestScope scope = TestScope.current();
        ClientOwner owner = NOBODY;
        if (place != Place.STATIC && scope != null) {
            owner = new ClientOwner(RequestGuard.of(scope), place == Place.BEAN, false);
        } else if (place == Place.BEAN
                || (place == Place.OTHER && ThreadKind.runsTestsInParallel(Thread.currentThread()))) {
            owner = new ClientOwner(null, false, true);
        }
        OWNERS.put(client, owner);
        return owner;
    }

    /** Notes an object through which a client sends, and that stands for it further down. */
    public static void share(Object client, Object delegate) {
        if (hasIdentity(delegate)) {
            OWNERS.put(delegate, of(client));
        }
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

    static ClientOwner of(Object client) {
        return hasIdentity(client) ? OWNERS.getOrDefault(client, NOBODY) : NOBODY;
    }

    /** The module test that built the client, as long as no one else has used it. */
    public synchronized @Nullable RequestGuard builder() {
        return builder;
    }

    /** A client that turns up outside its test was kept in a static field after all. */
    synchronized void usedBy(@Nullable RequestGuard user) {
        if (!Objects.equals(user, builder)) {
            builder = null;
            foreign = false;
        }
    }

    /** Whether it was built along with a bean of a module test. */
    public boolean isPartOfContext() {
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
