package io.moduletest.http.clients;

import io.moduletest.http.server.PooledPort;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Where a request goes, the same however it is spelled. */
@API(status = API.Status.INTERNAL)
public record HttpOrigin(String scheme, String host, int port) {

    /** Null for what is no absolute HTTP URL. */
    public static @Nullable HttpOrigin of(URI uri) {
        String scheme = uri.getScheme() == null ? "" : uri.getScheme().toLowerCase(Locale.ROOT);
        String authority = uri.getRawAuthority();
        if (authority == null || !(scheme.equals("http") || scheme.equals("https"))) {
            return null;
        }
        // URI.getHost() is null for names with an underscore, which clients accept.
        String host = authority.substring(authority.lastIndexOf('@') + 1).toLowerCase(Locale.ROOT);
        int port = defaultPort(scheme);
        int colon = host.lastIndexOf(':');
        if (colon > host.lastIndexOf(']') && host.substring(colon + 1).matches("\\d{0,9}")) {
            port = colon + 1 == host.length() ? port : Integer.parseInt(host.substring(colon + 1));
            host = host.substring(0, colon);
        }
        return new HttpOrigin(scheme, host, port);
    }

    /** The origin at the start of a text, whose path may hold what a URI may not. */
    static @Nullable HttpOrigin at(String url) {
        try {
            return of(new URI(url.substring(0, endIn(url))));
        } catch (URISyntaxException ex) {
            return null;
        }
    }

    /** Where the path, the query or the fragment begins. */
    static int endIn(String url) {
        int slashes = url.indexOf("//");
        int end = slashes < 0 ? 0 : slashes + 2;
        while (end < url.length() && "/?#".indexOf(url.charAt(end)) < 0) {
            end++;
        }
        return end;
    }

    private static int defaultPort(String scheme) {
        return scheme.equals("https") ? 443 : 80;
    }

    /** The pooled port that this names, if any. */
    @Nullable
    PooledPort pooledPort() {
        return scheme.equals("http") && (host.equals(PooledPort.HOST) || host.equals("localhost"))
                ? PooledPort.find(port)
                : null;
    }

    @Override
    public String toString() {
        return scheme + "://" + host + (port == defaultPort(scheme) ? "" : ":" + port);
    }
}
