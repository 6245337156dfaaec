package io.moduletest.integration.jdkclient;

import io.moduletest.http.clients.ClientOwner;
import io.moduletest.http.clients.RequestRoute;
import java.lang.reflect.Method;
import java.net.http.HttpClient;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Ends the JDK clients of a closed context, each of which would keep its threads and a selector until some garbage
 * collection, and finds stand-ins for the clients that cannot do a job themselves.
 */
final class JdkClientStandIns {

    // All guarded by the class.

    private static final Set<Object> RETIRED = Collections.newSetFromMap(new WeakHashMap<>());

    private static final Set<Object> STAND_INS = Collections.newSetFromMap(new WeakHashMap<>());

    private static final Map<Object, HttpClient> REVIVED = new WeakHashMap<>();

    private static final Map<Object, HttpClient> DIRECT = new WeakHashMap<>();

    private JdkClientStandIns() {}

    static synchronized void retire(Object client, ClientOwner owner) {
        if (owner.builder() == null || STAND_INS.contains(client)) {
            return;
        }
        RETIRED.add(client);
        shutDown(client);
        HttpClient direct = DIRECT.remove(client);
        if (direct != null) {
            shutDown(direct);
        }
    }

    /**
     * Another client, if this one was retired and then turned up in a static field, or if it would reach a stub server
     * through a proxy or through an executor that may be waiting for a flush.
     */
    static synchronized @Nullable HttpClient standInFor(HttpClient client, RequestRoute route) {
        if (route.authority() != null
                && (client.proxy().isPresent() || client.executor().isPresent())) {
            return DIRECT.computeIfAbsent(client, key -> build(copyOf(client).proxy(HttpClient.Builder.NO_PROXY)));
        }
        if (route.refusal() != null || !RETIRED.contains(client)) {
            return null;
        }
        return REVIVED.computeIfAbsent(client, key -> {
            HttpClient.Builder copy = copyOf(client);
            client.proxy().ifPresent(copy::proxy);
            return build(copy);
        });
    }

    static synchronized boolean isStandIn(Object client) {
        return STAND_INS.contains(client);
    }

    private static HttpClient build(HttpClient.Builder builder) {
        HttpClient standIn = builder.build();
        STAND_INS.add(standIn);
        return standIn;
    }

    private static HttpClient.Builder copyOf(HttpClient client) {
        HttpClient.Builder copy = HttpClient.newBuilder()
                .version(client.version())
                .followRedirects(client.followRedirects())
                .sslContext(client.sslContext())
                .sslParameters(client.sslParameters());
        client.connectTimeout().ifPresent(copy::connectTimeout);
        client.cookieHandler().ifPresent(copy::cookieHandler);
        client.authenticator().ifPresent(copy::authenticator);
        return copy;
    }

    private static void shutDown(Object client) {
        Method shutdownNow = ReflectionUtils.findMethod(HttpClient.class, "shutdownNow");
        if (shutdownNow != null) {
            ReflectionUtils.invokeMethod(shutdownNow, client);
            return;
        }
        // Before Java 21 the only way is to interrupt the selector, whose thread has the client's number in its name.
        String text = client.toString();
        String name = "HttpClient-" + text.substring(text.lastIndexOf('(') + 1, text.length() - 1) + "-SelectorManager";
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[root.activeCount() * 2];
        int count = root.enumerate(threads);
        for (int i = 0; i < count; i++) {
            if (threads[i].getName().equals(name)) {
                threads[i].interrupt();
            }
        }
    }
}
