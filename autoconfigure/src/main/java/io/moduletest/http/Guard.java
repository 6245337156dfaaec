package io.moduletest.http;

import io.moduletest.redirect.HttpClients;
import io.moduletest.redirect.TestScope;
import io.moduletest.settings.ServiceSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One test, as the rewritten clients see it. Threads and clients keep it beyond the test's end, so it then lets go of
 * all that leads to the context.
 */
final class Guard {

    private static final Route ENDED = Route.refused(null, "the module test that it belongs to has ended.");

    private static final List<Guard> OPEN = new CopyOnWriteArrayList<>();

    private final boolean parallel = ThreadKind.runsTestsInParallel(Thread.currentThread());

    private volatile List<ServiceSettings> services = List.of();

    /** Null before the slice opens, after it has closed, and for a test that wants no client rewritten. */
    private volatile @Nullable Router router;

    private volatile boolean ended;

    // Guarded by itself.
    private final List<Runnable> cleanUps = new ArrayList<>();

    private Guard() {}

    /** Made at the first call, since a test's fields may build clients before its slice opens. */
    static Guard of(TestScope scope) {
        synchronized (scope) {
            Guard guard = scope.get(Guard.class);
            if (guard == null) {
                guard = new Guard();
                scope.put(Guard.class, guard);
            }
            return guard;
        }
    }

    static Guard open(Router router, List<ServiceSettings> services, TestScope scope) {
        Guard guard = of(scope);
        guard.services = services;
        guard.router = router;
        Senders.watchThreads();
        return guard;
    }

    /** Rewrites the clients, if no test has yet. From now on the guard must be closed. */
    void install() {
        HttpClients.install(new ClientCalls());
        OPEN.add(this);
    }

    /** The guard of the test that this thread works for. */
    static @Nullable Guard current() {
        TestScope scope = TestScope.current();
        return scope == null ? null : of(scope);
    }

    /** The guard of the test that has borrowed a port. */
    static @Nullable Guard at(Origin origin) {
        Port port = origin.pooledPort();
        Service service = port == null ? null : port.borrower();
        Guard guard = service == null ? null : service.traffic().scope().get(Guard.class);
        return guard != null && guard.isOpen() ? guard : null;
    }

    static List<Guard> allOpen() {
        return List.copyOf(OPEN);
    }

    Route route(Origin origin) {
        Router open = router;
        if (open != null) {
            return open.route(origin);
        }
        return ended ? ENDED : Route.UNTOUCHED;
    }

    /** Whether the test sends, or sent, the requests for this origin to a stub server. */
    boolean captures(Origin origin) {
        return origin.pooledPort() != null
                || services.stream()
                        .anyMatch(service -> !service.passthrough()
                                && service.url() != null
                                && origin.equals(Origin.of(service.url())));
    }

    boolean isOpen() {
        return router != null;
    }

    /** Whether other tests may be running beside this one. */
    boolean isParallel() {
        return parallel;
    }

    void onClose(Runnable cleanUp) {
        synchronized (cleanUps) {
            if (isOpen()) {
                cleanUps.add(cleanUp);
            }
        }
    }

    void close() {
        OPEN.remove(this);
        List<Runnable> due;
        synchronized (cleanUps) {
            ended = true;
            router = null;
            due = List.copyOf(cleanUps);
            cleanUps.clear();
        }
        due.forEach(Runnable::run);
    }
}
