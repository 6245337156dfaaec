package io.moduletest.http.clients;

import io.moduletest.http.server.PooledPort;
import io.moduletest.http.server.RequestLog;
import io.moduletest.http.server.RequestText;
import io.moduletest.http.server.StubbedService;
import io.moduletest.support.ReportText;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.URI;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of a request.
 *
 * @param authority the host and port of the stub server that takes it, if one does
 * @param traffic of the test that waits for it, or that fails because it is refused
 * @param refusal why it must not be sent
 */
@API(status = API.Status.INTERNAL)
public record RequestRoute(
        @Nullable String authority,
        @Nullable RequestLog traffic,
        @Nullable String refusal) {

    public static final RequestRoute UNTOUCHED = new RequestRoute(null, null, null);

    static RequestRoute to(StubbedService service) {
        return new RequestRoute(service.authority(), service.traffic(), null);
    }

    static RequestRoute refused(@Nullable RequestLog traffic, String reason) {
        return new RequestRoute(null, traffic, reason);
    }

    /** The address of the stub server that takes it, if one does. */
    public @Nullable InetSocketAddress server() {
        return authority == null
                ? null
                : new InetSocketAddress(
                        PooledPort.loopback(), Integer.parseInt(authority.substring(authority.indexOf(':') + 1)));
    }

    public URI rewrite(URI uri) {
        return authority == null ? uri : URI.create(rewrite(uri.toString()));
    }

    public String rewrite(String url) {
        if (authority == null) {
            return url;
        }
        int end = HttpOrigin.endIn(url);
        int user = url.lastIndexOf('@', end - 1);
        return "http://" + (user < 0 ? "" : url.substring(url.indexOf("//") + 2, user + 1)) + authority
                + url.substring(end);
    }

    /** Fails the test if this is a refusal, and throws what a client throws when it cannot connect. */
    public void check(Object method, Object url) throws ConnectException {
        if (refusal != null) {
            throw refuse(method, url);
        }
    }

    public ConnectException refuse(Object method, Object url) {
        String request = describe(method, url);
        ConnectException exception = new ConnectException("Refused " + request + ": " + refusal);
        if (traffic != null) {
            traffic.exchange(request + " -> refused");
            traffic.problem("Refused " + request + ": " + refusal, exception);
        }
        return exception;
    }

    public static String describe(Object method, Object url) {
        return method + " " + RequestText.shorten(ReportText.maskUrl(url.toString()));
    }
}
