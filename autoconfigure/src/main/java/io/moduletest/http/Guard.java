package io.moduletest.http;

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

    static final Route ENDED = Route.refused(null, "the module test that it belongs to has ended.");

    private static final List<Guard> OPEN = new CopyOnWriteArrayList<>();

    private final List<ServiceSettings> services;

    private final boolean parallel = ThreadKind.runsTestsInParallel(Thread.currentThread());

    private volatile @Nullable Router router;

    // Guarded by itself.
    private final List<Runnable> cleanUps = new ArrayList<>();

    private Guard(Router router, List<ServiceSettings> services) {
        this.router = router;
        this.services = services;
    }

    static Guard open(Router router, List<ServiceSettings> services, TestScope scope) {
        Guard guard = new Guard(router, services);
        scope.put(Guard.class, guard);
        OPEN.add(guard);
        Senders.watchThreads();
        return guard;
    }

    /** The guard of the test that this thread works for. */
    static @Nullable Guard current() {
        TestScope scope = TestScope.current();
        return scope == null ? null : scope.get(Guard.class);
    }

    /** The guard of the test that has borrowed a port. */
    static @Nullable Guard at(Origin origin) {
        Port port = origin.pooledPort();
        Service service = port == null ? null : port.borrower();
        return service == null ? null : service.traffic().scope().get(Guard.class);
    }

    static List<Guard> allOpen() {
        return List.copyOf(OPEN);
    }

    Route route(Origin origin) {
        Router open = router;
        return open == null ? ENDED : open.route(origin);
    }

    /** Whether the test sends, or sent, the requests for this origin to a stub server. */
    boolean captures(Origin origin) {
        return origin.pooledPort() != null
                || services.stream()
                        .anyMatch(service ->
                                !service.passthrough() && service.url() != null && origin.equals(Origin.of(service.url())));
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
            router = null;
            due = List.copyOf(cleanUps);
            cleanUps.clear();
        }
        due.forEach(Runnable::run);
    }
}
