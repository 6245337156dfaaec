package io.moduletest.http.clients;

import io.moduletest.http.server.RequestLog;
import io.moduletest.scope.TestScope;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.ConnectException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicReference;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One call of a client that is hooked where it connects, below its interceptors, cookies and redirects. The call is
 * given to a test once, on the thread that makes it. Each of its <em>hops</em>, the first request and those that follow
 * from it, is then routed for that test, whichever thread sends it.
 *
 * <p>Tests use these clients to reach servers of their own, so an undeclared host that is written as loopback is let
 * through. Such a server may wait for the test, so the call then holds no time still.
 */
@API(status = API.Status.INTERNAL)
public final class ClientCall {

    private static final Map<Object, ClientCall> ATTACHED = Collections.synchronizedMap(new WeakHashMap<>());

    private final @Nullable RequestGuard guard;
    private final String description;
    private final AtomicReference<RequestLog.@Nullable Flight> flight = new AtomicReference<>();
    private volatile boolean letOut;
    private volatile boolean hasCallback;

    private ClientCall(@Nullable RequestGuard guard, String description) {
        this.guard = guard;
        this.description = description;
    }

    /** {@code client} is what {@link ClientOwner} knows, and {@code url} prints the URL. */
    public static ClientCall begin(Object client, Object method, Object url) {
        HttpOrigin origin = HttpOrigin.at(url.toString());
        RequestGuard guard = origin == null ? null : RequestAttribution.guardOf(client, origin);
        return new ClientCall(guard, guard == null ? "" : RequestRoute.describe(method, url));
    }

    /** Lets another patch find this call by an object of the client's, for as long as that lives. */
    public ClientCall attachTo(Object carrier) {
        ATTACHED.put(carrier, this);
        return this;
    }

    public static @Nullable ClientCall attachedTo(@Nullable Object carrier) {
        return ATTACHED.get(carrier);
    }

    /**
     * Decides where a request of this call goes. Call it once for each, before any look-up.
     *
     * @throws ConnectException if it is refused, which also fails the test
     */
    public RequestRoute hop(Object method, Object url) throws ConnectException {
        HttpOrigin origin = HttpOrigin.at(url.toString());
        if (guard == null || origin == null) {
            return RequestRoute.UNTOUCHED;
        }
        RequestRoute route = guard.route(origin);
        if (route.refusal() != null && origin.isLoopback() && !isMeantForStubs(guard, origin)) {
            RequestLog traffic = route.traffic();
            if (traffic != null) {
                traffic.exchange(
                        RequestRoute.describe(method, url) + " -> let through to an undeclared loopback address");
            }
            route = RequestRoute.UNTOUCHED;
        }
        route.check(method, url);
        letOut = route.traffic() == null;
        if (letOut) {
            land();
        }
        return route;
    }

    /** Whether a hop to this URL would reach a declared service, which is then started. */
    public boolean isForService(Object url) {
        HttpOrigin origin = HttpOrigin.at(url.toString());
        RequestRoute route = guard == null || origin == null ? RequestRoute.UNTOUCHED : guard.route(origin);
        return route.traffic() != null && route.refusal() == null;
    }

    private static boolean isMeantForStubs(RequestGuard guard, HttpOrigin origin) {
        return guard.equals(RequestGuard.AMBIGUOUS) || (!guard.isOpen() && guard.captures(origin));
    }

    /** Holds virtual time still until the result is closed, or a hop leaves the test's services. */
    public RequestLog.Flight depart() {
        RequestLog traffic = traffic();
        if (traffic != null && !letOut && flight.get() == null) {
            flight.set(traffic.depart(description));
            return this::land;
        }
        return () -> {};
    }

    private void land() {
        RequestLog.Flight open = flight.getAndSet(null);
        if (open != null) {
            open.close();
        }
    }

    /** Keeps the call in flight while its caller waits. */
    public <T> T await(Callable<T> response) throws Exception {
        try (RequestLog.Flight waiting = depart()) {
            return response.call();
        }
    }

    /** Makes a thread of the client's work for the call's test. */
    public TestScope.Binding assist() {
        RequestLog traffic = traffic();
        return traffic == null || letOut || traffic.scope().equals(TestScope.current()) ? () -> {} : traffic.assist();
    }

    /**
     * Returns a callback that works for the test, and ends the flight.
     *
     * @param callback null if the caller wants none
     * @param last the names of the methods after which the callback hears no more
     * @param results the interfaces among the callback's results that are to work for the test too
     */
    public Object landingAfter(Class<?> type, @Nullable Object callback, Set<String> last, Class<?>... results) {
        hasCallback = true;
        return assisting(type, callback, last, List.of(results));
    }

    /** Sends an asynchronous request whose callback comes from {@link #landingAfter}. */
    public <T> T launch(Callable<T> send) throws Exception {
        depart();
        try {
            return send.call();
        } catch (Exception ex) {
            land();
            throw ex;
        }
    }

    /** Runs the call on a thread of an executor. One of the timeline's is waited for anyway, and may sleep. */
    public <T> T resume(Callable<T> work) throws Exception {
        if (hasCallback && TestScope.current() == null) {
            depart();
        }
        try (TestScope.Binding binding = assist()) {
            return work.call();
        }
    }

    /**
     * Whether a client made an executor itself. One of the application's may be on the timeline, whose tasks wait for
     * the flights to end, so a call that is queued there is not in flight yet.
     */
    public static boolean isOwnPool(@Nullable Object executor, String clientPackage) {
        return executor instanceof ThreadPoolExecutor pool
                && pool.getThreadFactory().getClass().getName().startsWith(clientPackage);
    }

    private Object assisting(Class<?> type, @Nullable Object target, Set<String> last, List<Class<?>> results) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            try (TestScope.Binding binding = assist()) {
                Object result = target == null ? null : ClientPatches.invoke(method, target, arguments);
                return result != null && results.contains(method.getReturnType())
                        ? assisting(method.getReturnType(), result, Set.of(), List.of())
                        : result;
            } finally {
                if (last.contains(method.getName())) {
                    land();
                }
            }
        };
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
    }

    /** Runs a client's next attempt after a virtual delay. False if the call has no running test. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public boolean retryAfter(Duration delay, Runnable attempt) {
        RequestRouter router = guard == null || letOut ? null : guard.router();
        if (router != null) {
            router.time().schedule(delay, "retry of " + description, attempt);
        }
        return router != null;
    }

    @Override
    public String toString() {
        return description;
    }

    /** Of its test, while that runs. */
    public @Nullable RequestLog traffic() {
        RequestRouter router = guard == null ? null : guard.router();
        return router == null ? null : router.traffic();
    }
}
