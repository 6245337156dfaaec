package io.moduletest.http;

import io.moduletest.settings.ServiceSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One declared service in one test. Until it is used, it is no more than its settings. */
final class Service {

    private final ServiceSettings settings;

    private final Traffic traffic;

    // All that follows is guarded by this.

    private @Nullable Port port;

    private @Nullable StubEndpoint endpoint;

    private boolean closed;

    Service(ServiceSettings settings, Traffic traffic) {
        this.settings = settings;
        this.traffic = traffic;
    }

    static IllegalStateException ended(String name) {
        return new IllegalStateException("The module test that used the service '" + name + "' has ended.");
    }

    String name() {
        return settings.name();
    }

    ServiceSettings settings() {
        return settings;
    }

    Traffic traffic() {
        return traffic;
    }

    /** Starts it at the first call. */
    synchronized StubEndpoint endpoint() {
        if (closed) {
            throw ended(name());
        }
        if (endpoint == null) {
            if (port == null) {
                port = Port.borrow(this, WireMockStart.await());
            }
            endpoint = StubEndpoint.start(settings, port, traffic);
        }
        return endpoint;
    }

    /** The server's host and port, for callers whose exceptions Boot or the application may swallow. */
    String authority() {
        try {
            return Port.HOST + ":" + endpoint().port().number();
        } catch (RuntimeException ex) {
            traffic.setUpFailed(ex);
            return Port.HOST + ":0";
        }
    }

    synchronized boolean inUse() {
        return port != null;
    }

    synchronized List<String> unmetExpectations() {
        if (endpoint != null) {
            return endpoint.expectations().unmet(true);
        }
        return settings.passthrough() ? List.of() : new Expectations(name(), settings.stubs()).unmet(false);
    }

    synchronized void reset() {
        if (endpoint != null) {
            endpoint.restore();
        }
    }

    synchronized void close() {
        closed = true;
        if (endpoint != null) {
            endpoint.retire();
            endpoint = null;
        }
        if (port != null) {
            port.giveBack();
            port = null;
        }
    }
}
