package io.moduletest.http;

import java.net.ConnectException;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of a request.
 *
 * @param authority the host and port of the stub server that takes it, if one does
 * @param traffic of the test that waits for it, or that fails because it is refused
 * @param refusal why it must not be sent
 */
record Route(
        @Nullable String authority,
        @Nullable Traffic traffic,
        @Nullable String refusal) {

    static final Route UNTOUCHED = new Route(null, null, null);

    static Route to(Service service) {
        return new Route(service.authority(), service.traffic(), null);
    }

    static Route refused(@Nullable Traffic traffic, String reason) {
        return new Route(null, traffic, reason);
    }

    URI rewrite(URI uri) {
        return authority == null ? uri : URI.create(rewrite(uri.toString()));
    }

    String rewrite(String url) {
        if (authority == null) {
            return url;
        }
        int end = Origin.endIn(url);
        int user = url.lastIndexOf('@', end - 1);
        return "http://" + (user < 0 ? "" : url.substring(url.indexOf("//") + 2, user + 1)) + authority
                + url.substring(end);
    }

    /** Fails the test if this is a refusal, and throws what a client throws when it cannot connect. */
    void check(Object method, Object url) throws ConnectException {
        if (refusal != null) {
            throw refuse(method, url);
        }
    }

    ConnectException refuse(Object method, Object url) {
        String request = describe(method, url);
        ConnectException exception = new ConnectException("Refused " + request + ": " + refusal);
        if (traffic != null) {
            traffic.exchange(request + " -> refused");
            traffic.problem("Refused " + request + ": " + refusal, exception);
        }
        return exception;
    }

    /** Leaves out the credentials that a URL may hold. */
    static String describe(Object method, Object url) {
        return method + " " + RequestText.shorten(url.toString().replaceFirst("//[^/?#]*@", "//****@"));
    }
}
