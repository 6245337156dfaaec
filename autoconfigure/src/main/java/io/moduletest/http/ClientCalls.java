package io.moduletest.http;

import io.moduletest.redirect.HttpHook;
import java.net.ConnectException;
import java.net.Proxy;
import java.net.URI;
import java.util.concurrent.Executor;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Applies each test's routes to the calls of the rewritten clients. */
final class ClientCalls implements HttpHook {

    private static final Pattern ORIGIN = Pattern.compile("https?://[^/?#,\\s]*");

    @Override
    public @Nullable Object on(Call call, @Nullable Object value, Object[] arguments) throws Exception {
        if (value == null) {
            return null;
        }
        return switch (call) {
            case CREATED -> created(value);
            case CREATE_REQUEST -> createRequest((URI) value, arguments[0], arguments[1]);
            case SETTING -> setting(value, arguments[0]);
            case CONNECT -> ReactiveCalls.connect(arguments[0], (URI) value);
            case CONNECTED -> ReactiveCalls.connected(value, arguments[0], arguments[1], (URI) arguments[2]);
            case SEND -> JdkCalls.send(value, arguments);
            case SEND_ASYNC -> JdkCalls.sendAsync(value, arguments);
            case REDIRECT -> redirect(value, arguments[0]);
        };
    }

    private static Object created(Object client) {
        Birth birth = Birth.record(client);
        Guard builder = birth.builder();
        if (builder != null
                && birth.isPartOfContext()
                && client.getClass().getName().startsWith("jdk.")) {
            builder.onClose(() -> JdkClients.retire(client, birth));
        }
        return client;
    }

    private static URI createRequest(URI uri, Object factory, Object method) throws ConnectException {
        Route route = Senders.route(factory, Origin.of(uri));
        route.check(method, uri);
        return route.rewrite(uri);
    }

    /** A proxy would take the request out of the machine, and a queued task would never write its body. */
    private static @Nullable Object setting(Object setting, @Nullable Object target)
            throws ReflectiveOperationException {
        if (target == null || guardOfServerIn(target) == null) {
            return setting;
        }
        if (setting instanceof Proxy) {
            return Proxy.NO_PROXY;
        }
        if (setting instanceof Executor) {
            return (Executor) ClientCalls::writeBody;
        }
        if (setting.getClass().getName().equals("org.apache.hc.client5.http.HttpRoute")) {
            return setting.getClass().getConstructor(target.getClass()).newInstance(target);
        }
        return Members.call(setting, "noProxy");
    }

    private static void writeBody(Runnable task) {
        Thread thread = new Thread(task, "module-test-http-body");
        thread.setDaemon(true);
        thread.start();
    }

    /** Routes the redirect of a stub server for the test that owns that server, whichever thread follows it. */
    private static @Nullable Object redirect(Object location, Object request) throws ConnectException {
        boolean jetty = request.getClass().getName().startsWith("org.eclipse.jetty.");
        Guard guard = guardOfServerIn(jetty ? Members.call(Members.call(request, "getRequest"), "getURI") : request);
        String url = location.toString().trim();
        if (url.startsWith("//")) {
            url = "http:" + url;
        }
        Origin to = Origin.at(url);
        if (guard == null || to == null) {
            return location;
        }
        Route route = guard.route(to);
        try {
            route.check("the redirect to", url);
        } catch (ConnectException ex) {
            if (jetty) {
                // Jetty would swallow the exception and wait; without a location, it fails the request.
                return null;
            }
            throw ex;
        }
        if (route.authority() == null) {
            return location;
        }
        return location instanceof URI ? URI.create(route.rewrite(url)) : route.rewrite(url);
    }

    /** Each client has its own type for a request, but all of them print its URL first. */
    private static @Nullable Guard guardOfServerIn(@Nullable Object request) {
        Matcher url = ORIGIN.matcher(String.valueOf(request));
        Origin origin = url.find() ? Origin.at(url.group()) : null;
        return origin == null ? null : Guard.at(origin);
    }
}
