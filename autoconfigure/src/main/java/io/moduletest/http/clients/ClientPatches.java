package io.moduletest.http.clients;

import io.moduletest.redirect.MethodPatch;
import io.moduletest.redirect.MethodPatcher;
import io.moduletest.support.ClassTraits;
import io.moduletest.support.DaemonThreads;
import io.moduletest.support.Integrations;
import io.moduletest.support.Unchecked;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.ConnectException;
import java.net.Proxy;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Type;
import org.springframework.util.ReflectionUtils;

/**
 * Makes the JVM's HTTP clients ask the test's routes before they send. It patches the request factories that the
 * integrations name, and has the pieces from which they build their own patches.
 */
@API(status = API.Status.INTERNAL)
public final class ClientPatches {

    private static final String CREATE_REQUEST = "createRequest(Ljava/net/URI;Lorg/springframework/http/HttpMethod;)";

    /** The method of a connector that takes the {@code HttpMethod} and the URI. */
    public static final String CONNECT = "connect(Lorg/springframework/http/HttpMethod;Ljava/net/URI;";

    private static final Pattern ORIGIN = Pattern.compile("https?://[^/?#,\\s]*");

    private static final List<String> FACTORIES =
            Integrations.collect(ClientRules.class, ClientRules::requestFactories);

    private static final List<String> CONNECTORS = Integrations.collect(ClientRules.class, ClientRules::connectors);

    /** The object whose method an {@link #around} patch is calling for the second time. */
    private static final ThreadLocal<@Nullable Object> PROCEEDING = new ThreadLocal<>();

    private static volatile @Nullable MethodPatcher patcher;
    private static volatile @Nullable String unhooked;

    private ClientPatches() {}

    /** The first call in a JVM counts. */
    static synchronized void install() {
        if (patcher != null) {
            return;
        }
        List<MethodPatch> patches = Integrations.collect(ClientRules.class, ClientRules::patches);
        for (HookedClient client : Integrations.collect(ClientRules.class, ClientRules::clients)) {
            patches.addAll(client.patches());
            if (unhooked == null) {
                unhooked = client.problem(ClientPatches.class.getClassLoader());
            }
        }
        for (String factory : FACTORIES) {
            patches.add(MethodPatch.onEntry(factory, CREATE_REQUEST, ClientPatches::createRequest));
        }
        for (String transport :
                Stream.concat(FACTORIES.stream(), CONNECTORS.stream()).toList()) {
            patches.add(owned(transport));
            // A proxy would take the request out of the machine, and a queued task would never write its body.
            patches.add(setting(transport, Proxy.class.getName(), proxy -> Proxy.NO_PROXY));
            patches.add(setting(transport, Executor.class.getName(), executor -> (Executor) ClientPatches::writeBody));
        }
        patcher = MethodPatcher.install(patches);
    }

    /** Fails if a client could not be patched, since its requests would get out. */
    public static void check() {
        MethodPatcher installed = patcher;
        MethodPatcher.Failure failure = installed == null ? null : installed.failure();
        String problem = failure != null ? failure.className() + ": " + failure.cause() : unhooked;
        if (problem != null) {
            throw new IllegalStateException(
                    "Cannot capture the requests of " + problem
                            + ". Set module-test.redirect: false to test without rewritten clients.",
                    failure == null ? null : failure.cause());
        }
    }

    public static List<String> connectors() {
        return CONNECTORS;
    }

    /** Whether this is one of Spring's request factories or connectors that open connections. */
    public static boolean isTransport(Object candidate) {
        return ClassTraits.of(candidate.getClass()).stream()
                .anyMatch(name -> FACTORIES.contains(name) || CONNECTORS.contains(name));
    }

    /** Replaces a field of a request factory or connector while it sends to a stub server. */
    public static MethodPatch setting(String transport, String fieldType, UnaryOperator<Object> replacement) {
        boolean connector = CONNECTORS.contains(transport);
        return MethodPatch.onFieldRead(
                transport,
                connector ? CONNECT : CREATE_REQUEST,
                fieldType,
                (value, call) ->
                        value != null && isForStubServer(call[connector ? 2 : 1]) ? replacement.apply(value) : value);
    }

    /** Notes who builds each instance of a class, of which a client has one. */
    public static MethodPatch owned(String className) {
        return MethodPatch.onReturn(className, "<init>", (nothing, call) -> ClientOwner.record(call[0]));
    }

    /** Has a handler run an instance method, so that it can act however the method ends. The method never returns null. */
    public static MethodPatch around(String className, String method, Around handler) {
        return MethodPatch.onEntry(className, method, (nothing, call) -> {
            if (PROCEEDING.get() == call[0]) {
                PROCEEDING.remove();
                return null;
            }
            return handler.handle(call, () -> proceed(method, call));
        });
    }

    private static Object proceed(String prefix, Object[] call) throws Exception {
        Object[] arguments = Arrays.copyOfRange(call, 1, call.length);
        // The last is the topmost declaration, which in the JDK is the accessible one.
        Method method = Arrays.stream(ReflectionUtils.getAllDeclaredMethods(call[0].getClass()))
                .filter(candidate -> candidate.getParameterCount() == arguments.length
                        && (candidate.getName() + Type.getMethodDescriptor(candidate)).startsWith(prefix))
                .reduce((lower, upper) -> upper)
                .orElseThrow();
        PROCEEDING.set(call[0]);
        try {
            return Objects.requireNonNullElse(invoke(method, call[0], arguments), Void.TYPE);
        } finally {
            PROCEEDING.remove();
        }
    }

    /** Throws what the method throws, as it is. */
    static @Nullable Object invoke(Method method, Object target, Object @Nullable [] arguments)
            throws IllegalAccessException {
        ReflectionUtils.makeAccessible(method);
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException ex) {
            throw Unchecked.rethrow(ex.getTargetException());
        }
    }

    public static boolean isForStubServer(@Nullable Object request) {
        return guardOfServerIn(request) != null;
    }

    /**
     * Routes the redirect of a stub server for the test that owns that server, whichever thread follows it.
     *
     * @param location a string or a URI, as the result is
     * @param request prints the URL that answered with the redirect
     */
    public static @Nullable Object redirect(@Nullable Object location, @Nullable Object request)
            throws ConnectException {
        RequestGuard guard = guardOfServerIn(request);
        if (location == null || guard == null) {
            return location;
        }
        String url = location.toString().trim().replaceFirst("^//", "http://");
        HttpOrigin to = HttpOrigin.at(url);
        RequestRoute route = to == null ? RequestRoute.UNTOUCHED : guard.route(to);
        route.check("the redirect to", url);
        if (route.authority() == null) {
            return location;
        }
        return location instanceof URI ? URI.create(route.rewrite(url)) : route.rewrite(url);
    }

    private static @Nullable Object createRequest(@Nullable Object nothing, Object[] call) throws ConnectException {
        if (call[1] instanceof URI uri) {
            RequestRoute route = RequestAttribution.route(call[0], HttpOrigin.of(uri));
            route.check(call[2], uri);
            call[1] = route.rewrite(uri);
        }
        return null;
    }

    private static void writeBody(Runnable task) {
        DaemonThreads.start("module-test-http-body", task);
    }

    /** Each client has its own type for a request, but all of them print its URL first. */
    private static @Nullable RequestGuard guardOfServerIn(@Nullable Object request) {
        Matcher url = ORIGIN.matcher(String.valueOf(request));
        HttpOrigin origin = url.find() ? HttpOrigin.at(url.group()) : null;
        return origin == null ? null : RequestGuard.at(origin);
    }

    public interface Around {

        /**
         * Returns the method's result, or null to let it run as if it were not patched.
         *
         * @param call the receiver and the arguments, with which {@code original} runs the method
         */
        @Nullable
        Object handle(Object[] call, Callable<Object> original) throws Exception;
    }
}
