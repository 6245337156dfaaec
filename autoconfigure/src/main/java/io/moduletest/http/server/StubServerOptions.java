package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.core.Options;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import com.github.tomakehurst.wiremock.http.AdminRequestHandler;
import com.github.tomakehurst.wiremock.http.HttpServer;
import com.github.tomakehurst.wiremock.http.HttpServerFactory;
import com.github.tomakehurst.wiremock.http.RequestHandler;
import com.github.tomakehurst.wiremock.http.StubRequestHandler;
import com.github.tomakehurst.wiremock.http.client.ApacheHttpClientFactory;
import com.github.tomakehurst.wiremock.http.client.LazyHttpClient;
import com.github.tomakehurst.wiremock.store.Stores;
import com.github.tomakehurst.wiremock.store.files.BlobStoreFileSource;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes a WireMock that opens no port, prints nothing, changes no system property and builds no HTTP client. */
final class StubServerOptions extends WireMockConfiguration {

    private final Handlers handlers = new Handlers();

    StubServerOptions(DeclaredMappings stubs, Stores stores) {
        bindAddress(PooledPort.HOST);
        dynamicPort();
        notifier(new SilentNotifier());
        stubRequestLoggingDisabled(true);
        disableOptimizeXmlFactoriesLoading(true);
        keepNoWebhookThreads();
        mappingSource(stubs);
        extensions(stubs);
        httpServerFactory(handlers);
        httpClientFactory((options, trustAll, trustedHosts, systemProperties) -> new LazyHttpClient(() ->
                new ApacheHttpClientFactory().buildHttpClient(options, trustAll, trustedHosts, systemProperties)));
        notMatchedRendererFactory(extensions -> new StubEndpoint.NoDiff());
        withStores(stores);
        // Templates read their body files from here, and not from the stores.
        fileSource(new BlobStoreFileSource(stores.getFilesBlobStore()));
    }

    /** A pool without core threads leaves none behind. */
    private void keepNoWebhookThreads() {
        try {
            withWebhookThreadPoolSize(0);
        } catch (NoSuchMethodError ex) {
            // Spring Cloud's BOM for Boot 3.5 sets WireMock back to 3.9, whose pool starts threads only for a webhook.
        }
    }

    RequestHandler stubHandler() {
        return Objects.requireNonNull(handlers.stub);
    }

    RequestHandler adminHandler() {
        return Objects.requireNonNull(handlers.admin);
    }

    /** Takes the handlers that WireMock offers to its HTTP server. {@link StubServer} answers for the rest. */
    private static final class Handlers implements HttpServerFactory, HttpServer {

        private volatile @Nullable RequestHandler stub;

        private volatile @Nullable RequestHandler admin;

        @Override
        public HttpServer buildHttpServer(Options options, AdminRequestHandler admin, StubRequestHandler stub) {
            this.admin = admin;
            this.stub = stub;
            return this;
        }

        @Override
        public void start() {}

        @Override
        public void stop() {}

        @Override
        public boolean isRunning() {
            return false;
        }

        @Override
        public int port() {
            return -1;
        }

        @Override
        public int httpsPort() {
            return -1;
        }
    }
}
