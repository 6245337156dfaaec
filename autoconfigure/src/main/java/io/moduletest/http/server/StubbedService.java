package io.moduletest.http.server;

import io.moduletest.settings.ServiceSettings;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** One declared service in one test. Until it is used, it is no more than its settings. */
@API(status = API.Status.INTERNAL)
public final class StubbedService {

    private final ServiceSettings settings;

    private final RequestLog traffic;

    // All that follows is guarded by this.

    private @Nullable PooledPort port;

    private @Nullable StubEndpoint endpoint;

    private boolean closed;

    public StubbedService(ServiceSettings settings, RequestLog traffic) {
        this.settings = settings;
        this.traffic = traffic;
    }

    static IllegalStateException ended(String name) {
        return new IllegalStateException("The module test that used the service '" + name + "' has ended.");
    }

    public String name() {
        return settings.name();
    }

    public ServiceSettings settings() {
        return settings;
    }

    public RequestLog traffic() {
        return traffic;
    }

    /** Starts it at the first call. */
    public synchronized StubEndpoint endpoint() {
        if (closed) {
            throw ended(name());
        }
        if (endpoint == null) {
            if (port == null) {
                port = PooledPort.borrow(this, WireMockStart.await());
            }
            endpoint = StubEndpoint.start(settings, port, traffic);
        }
        return endpoint;
    }

    /** The server's host and port, for callers whose exceptions Boot or the application may swallow. */
    public String authority() {
        try {
            return PooledPort.HOST + ":" + endpoint().port().number();
        } catch (RuntimeException ex) {
            traffic.setUpFailed(ex);
            return PooledPort.HOST + ":0";
        }
    }

    public synchronized boolean inUse() {
        return port != null;
    }

    public synchronized List<String> unmetExpectations() {
        if (endpoint != null) {
            return endpoint.expectations().unmet(true);
        }
        return settings.passthrough() ? List.of() : new RequestExpectations(name(), settings.stubs()).unmet(false);
    }

    public synchronized void reset() {
        if (endpoint != null) {
            endpoint.restore();
        }
    }

    public synchronized void close() {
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
