package io.moduletest.http;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.global.GlobalSettings;
import com.github.tomakehurst.wiremock.http.Request;
import com.github.tomakehurst.wiremock.http.RequestHandler;
import com.github.tomakehurst.wiremock.http.RequestListener;
import com.github.tomakehurst.wiremock.http.Response;
import com.github.tomakehurst.wiremock.stubbing.ServeEvent;
import io.moduletest.settings.RequestSettings;
import io.moduletest.settings.ServiceSettings;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The WireMock of one service in one test. Only its port is pooled, so none of its state can reach another test. */
final class StubServer extends WireMockServer {

    private final String name;

    private final Port port;

    private final Traffic traffic;

    private final Stubs stubs;

    private final StubServerOptions wiring;

    private final Expectations expectations;

    // WireMock's own list can be neither emptied nor shared between threads.
    private final List<RequestListener> listeners = new CopyOnWriteArrayList<>();

    private volatile boolean retired;

    private StubServer(ServiceSettings settings, Port port, Traffic traffic, Stubs stubs, StubServerOptions wiring) {
        super(wiring);
        this.name = settings.name();
        this.port = port;
        this.traffic = traffic;
        this.stubs = stubs;
        this.wiring = wiring;
        this.expectations = new Expectations(settings.name(), settings.stubs());
    }

    static StubServer start(ServiceSettings settings, Port port, Traffic traffic) {
        MappingFiles files = MappingFiles.of(settings);
        Stubs stubs = new Stubs(settings, files, traffic);
        StubServer server = new StubServer(settings, port, traffic, stubs, new StubServerOptions(stubs, files));
        server.start();
        return server;
    }

    void respond(RequestSettings request, Function<Request, ResponseDefinitionBuilder> answer) {
        addStubMapping(stubs.computed(request, answer));
    }

    /** Notes an exchange before its response is sent, and returns the explanation if no stub matched. */
    @Nullable String record(ServeEvent event, Response response) {
        Request request = event.getRequest();
        listeners.forEach(listener -> listener.requestReceived(request, response));
        expectations.count(request);
        traffic.exchange(RequestText.exchange(name, request, response));
        if (response.wasConfigured()) {
            return null;
        }
        String explanation = NearestStub.explain(name, request, stubs.describe(getStubMappings()));
        traffic.problem(explanation, null);
        return explanation;
    }

    /** Goes back to what was declared, for a test that shares its context and may hold this object. */
    void restore() {
        listeners.clear();
        expectations.reset();
        updateGlobalSettings(GlobalSettings.defaults());
        resetAll();
        start();
    }

    void retire() {
        retired = true;
    }

    Expectations expectations() {
        return expectations;
    }

    Traffic traffic() {
        return traffic;
    }

    RequestHandler stubHandler() {
        return wiring.stubHandler();
    }

    RequestHandler adminHandler() {
        return wiring.adminHandler();
    }

    @Override
    public void addMockServiceRequestListener(RequestListener listener) {
        listeners.add(listener);
    }

    @Override
    public void start() {
        if (retired) {
            throw new IllegalStateException("The module test that used the service '" + name + "' has ended.");
        }
        port.open(this);
    }

    @Override
    public void stop() {
        if (!retired) {
            port.close();
        }
    }

    @Override
    public void shutdown() {
        stop();
    }

    @Override
    public boolean isRunning() {
        return !retired && port.isOpen();
    }

    @Override
    public int port() {
        return port.number();
    }

    @Override
    public String baseUrl() {
        return port.baseUrl();
    }
}
