package io.moduletest.http.clients;

import io.moduletest.http.server.PooledPort;
import io.moduletest.settings.ServiceSettings;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Where a request goes, the same however it is spelled. */
@API(status = API.Status.INTERNAL)
public record HttpOrigin(String scheme, String host, int port) {

    private static final Pattern LOOPBACK = Pattern.compile(
            "localhost\\.?|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}|\\[([0:]*:0{0,3}1|[0:]*:ffff:127(\\.\\d{1,3}){3})]");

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
    public static @Nullable HttpOrigin at(String url) {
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

    /** Whether the host is written as this machine's. A name that only resolves to it is not. */
    boolean isLoopback() {
        return LOOPBACK.matcher(host).matches();
    }

    /** Whether this is how a client that relies on discovery addresses a service: by its name alone. */
    boolean isNameOf(ServiceSettings service) {
        return port == defaultPort(scheme) && host.equalsIgnoreCase(service.name());
    }

    /** Whether this is a service's {@code url}, its name or its server. */
    public boolean leadsTo(ServiceSettings service) {
        PooledPort pooled = pooledPort();
        return pooled != null
                ? pooled.serviceName().equals(service.name())
                : isNameOf(service) || (service.url() != null && equals(of(service.url())));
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
