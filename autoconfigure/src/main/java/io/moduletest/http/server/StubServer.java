package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.http.RequestHandler;
import com.github.tomakehurst.wiremock.http.RequestListener;

/** WireMock's whole API over a {@link StubEndpoint}. */
final class StubServer extends WireMockServer {

    private final StubEndpoint endpoint;

    private final RequestHandler adminHandler;

    StubServer(StubServerOptions options, StubEndpoint endpoint) {
        super(options);
        this.endpoint = endpoint;
        this.adminHandler = options.adminHandler();
    }

    RequestHandler adminHandler() {
        return adminHandler;
    }

    @Override
    public void addMockServiceRequestListener(RequestListener listener) {
        endpoint.addListener(listener);
    }

    @Override
    public void start() {
        endpoint.listen();
    }

    @Override
    public void stop() {
        endpoint.stopListening();
    }

    @Override
    public void shutdown() {
        stop();
    }

    @Override
    public boolean isRunning() {
        return endpoint.isListening();
    }

    @Override
    public int port() {
        return endpoint.port().number();
    }

    @Override
    public String baseUrl() {
        return endpoint.port().baseUrl();
    }
}
