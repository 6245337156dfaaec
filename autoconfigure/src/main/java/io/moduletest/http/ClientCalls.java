package io.moduletest.http;

import io.moduletest.redirect.HttpHook;
import java.net.ConnectException;
import java.net.Proxy;
import java.net.URI;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Applies each test's routes to the calls of the rewritten clients. */
final class ClientCalls implements HttpHook {

    private static final Pattern LOOPBACK = Pattern.compile("http://(?:[^/@\\s]*@)?(127\\.0\\.0\\.1|localhost):\\d+");

    @Override
    public @Nullable Object on(Call call, @Nullable Object value, Object[] arguments) throws Exception {
        if (value == null) {
            return null;
        }
        return switch (call) {
            case CREATED -> created(value);
            case CREATE_REQUEST -> createRequest((URI) value, arguments[0], arguments[1]);
            case FACTORY_SETTING -> factorySetting(value, (URI) arguments[0]);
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
        if (builder != null && birth.isPartOfContext() && client.getClass().getName().startsWith("jdk.")) {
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
    private static Object factorySetting(Object setting, URI uri) {
        Origin origin = Origin.of(uri);
        if (origin == null || Guard.at(origin) == null) {
            return setting;
        }
        return setting instanceof Proxy ? Proxy.NO_PROXY : (Executor) ClientCalls::writeBody;
    }

    private static void writeBody(Runnable task) {
        Thread thread = new Thread(task, "module-test-http-body");
        thread.setDaemon(true);
        thread.start();
    }

    /** Routes the redirect of a stub server for the test that owns that server, whichever thread follows it. */
    private static Object redirect(Object location, Object request) throws ConnectException {
        Matcher source = LOOPBACK.matcher(describe(request));
        Origin from = source.find() ? Origin.at(source.group()) : null;
        Guard guard = from == null ? null : Guard.at(from);
        String url = location.toString().trim();
        if (url.startsWith("//")) {
            url = "http:" + url;
        }
        Origin to = Origin.at(url);
        if (guard == null || to == null) {
            return location;
        }
        Route route = guard.route(to);
        route.check("the redirect to", url);
        if (route.authority() == null) {
            return location;
        }
        return location instanceof URI ? URI.create(route.rewrite(url)) : route.rewrite(url);
    }

    private static String describe(Object request) {
        Object described = request;
        if (request.getClass().getName().startsWith("org.eclipse.jetty.")) {
            described = Members.call(Members.call(request, "getRequest"), "getURI");
        }
        return Objects.toString(described);
    }
}
