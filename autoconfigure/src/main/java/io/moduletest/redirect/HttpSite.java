package io.moduletest.redirect;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The classes through which requests leave the JVM, grouped by how they are rewritten. */
enum HttpSite {
    REQUEST_FACTORY(
            null,
            "org.springframework.http.client.SimpleClientHttpRequestFactory",
            "org.springframework.http.client.JdkClientHttpRequestFactory",
            "org.springframework.http.client.HttpComponentsClientHttpRequestFactory",
            "org.springframework.http.client.ReactorClientHttpRequestFactory",
            "org.springframework.http.client.JettyClientHttpRequestFactory",
            "org.springframework.http.client.OkHttp3ClientHttpRequestFactory"),
    CONNECTOR(
            null,
            "org.springframework.http.client.reactive.ReactorClientHttpConnector",
            "org.springframework.http.client.reactive.ReactorNetty2ClientHttpConnector",
            "org.springframework.http.client.reactive.JdkClientHttpConnector",
            "org.springframework.http.client.reactive.HttpComponentsClientHttpConnector",
            "org.springframework.http.client.reactive.JettyClientHttpConnector"),
    JDK_CLIENT("jdk.internal.net.http.HeaderFilter", "jdk.internal.net.http.HttpClientFacade"),
    JDK_REDIRECT("jdk.internal.net.http.HeaderFilter", "jdk.internal.net.http.RedirectFilter"),
    URL_CONNECTION_REDIRECT("sun.net.www.protocol.http.AuthScheme", "sun.net.www.protocol.http.HttpURLConnection"),
    APACHE_ROUTE(null, "org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner"),
    APACHE_REDIRECT(null, "org.apache.hc.client5.http.impl.DefaultRedirectStrategy"),
    REACTOR_REDIRECT(null, "reactor.netty.http.client.HttpClientConnect$HttpClientHandler"),
    JETTY_REDIRECT(null, "org.eclipse.jetty.client.HttpRedirector");

    // Keyed by both the internal and the binary name, so that a look-up for every loaded class converts nothing.
    private static final Map<String, HttpSite> BY_NAME = new HashMap<>();

    static {
        for (HttpSite site : values()) {
            for (String name : site.classNames) {
                BY_NAME.put(name, site);
                BY_NAME.put(name.replace('.', '/'), site);
            }
        }
    }

    private final @Nullable String jdkNeighbour;

    @SuppressWarnings("ImmutableEnumChecker")
    private final String[] classNames;

    HttpSite(@Nullable String jdkNeighbour, String... classNames) {
        this.jdkNeighbour = jdkNeighbour;
        this.classNames = classNames;
    }

    static @Nullable HttpSite of(String className) {
        return BY_NAME.get(className);
    }

    static List<String> libraryClassNames() {
        return Arrays.stream(values())
                .filter(site -> site.jdkNeighbour == null)
                .flatMap(site -> Arrays.stream(site.classNames))
                .toList();
    }

    /** For a class of the JDK, a small class of the same package. */
    @Nullable
    String jdkNeighbour() {
        return jdkNeighbour;
    }
}
