package io.moduletest.http.clients;

import io.moduletest.redirect.MethodPatch;
import java.net.URI;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What an integration knows about its HTTP client. */
@API(status = API.Status.INTERNAL)
public interface ClientRules {

    /** The names of Spring's {@code ClientHttpRequestFactory} classes that send through it. */
    default List<String> requestFactories() {
        return List.of();
    }

    /** The names of Spring's {@code ClientHttpConnector} classes that send through it. */
    default List<String> connectors() {
        return List.of();
    }

    /** What has to change in Spring's classes, so that no request or proxy gets past the test's routes. */
    default List<MethodPatch> patches() {
        return List.of();
    }

    /** What has to change in the client itself. */
    default List<HookedClient> clients() {
        return List.of();
    }

    /** What its connector makes of a relative URI; null for another client's connector. */
    default @Nullable URI absolute(Object connector, URI uri) {
        return null;
    }

    /** Fits a bean to a context that lasts for one test, before the bean is initialized. */
    default void prepare(Object bean) {}

    /** For {@code redirect: false}: the routed form of a bean that builds clients, or null if the bean is none. */
    default @Nullable Object capture(Object bean, BuilderCapture capture) {
        return null;
    }
}
