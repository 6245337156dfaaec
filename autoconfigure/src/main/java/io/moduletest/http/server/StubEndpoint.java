package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.common.DataTruncationSettings;
import com.github.tomakehurst.wiremock.core.Admin;
import com.github.tomakehurst.wiremock.global.GlobalSettings;
import com.github.tomakehurst.wiremock.http.Request;
import com.github.tomakehurst.wiremock.http.RequestHandler;
import com.github.tomakehurst.wiremock.http.RequestListener;
import com.github.tomakehurst.wiremock.http.Response;
import com.github.tomakehurst.wiremock.http.ResponseDefinition;
import com.github.tomakehurst.wiremock.http.StubRequestHandler;
import com.github.tomakehurst.wiremock.http.StubResponseRenderer;
import com.github.tomakehurst.wiremock.store.Stores;
import com.github.tomakehurst.wiremock.stubbing.InMemoryScenarios;
import com.github.tomakehurst.wiremock.stubbing.ServeEvent;
import com.github.tomakehurst.wiremock.stubbing.StoreBackedStubMappings;
import com.github.tomakehurst.wiremock.stubbing.StubMappings;
import com.github.tomakehurst.wiremock.verification.StoreBackedRequestJournal;
import com.github.tomakehurst.wiremock.verification.notmatched.NotMatchedRenderer;
import io.moduletest.settings.RequestSettings;
import io.moduletest.settings.ServiceSettings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The WireMock of one service in one test. Only its port is pooled, so none of its state can reach another test.
 *
 * <p>Declared stubs need no more than WireMock's matching and its journal. The whole {@link WireMockServer}, whose
 * template engine takes a cold JVM a third of a second, is built over the same stores when something asks for it.
 */
@API(status = API.Status.INTERNAL)
public final class StubEndpoint {

    private final String name;

    private final PooledPort port;

    private final RequestLog traffic;

    private final DeclaredMappings stubs;

    private final Stores stores;

    private final StubMappings mappings;

    private final RequestExpectations expectations;

    // WireMock's own list can be neither emptied nor shared between threads.
    private final List<RequestListener> listeners = new CopyOnWriteArrayList<>();

    private volatile RequestHandler handler;

    private volatile boolean retired;

    // Guarded by this.
    private @Nullable StubServer whole;

    private StubEndpoint(ServiceSettings settings, PooledPort port, RequestLog traffic) {
        this.name = settings.name();
        this.port = port;
        this.traffic = traffic;
        this.expectations = new RequestExpectations(settings.name(), settings.stubs());
        MappingFiles files = new MappingFiles(settings);
        this.stubs = new DeclaredMappings(settings, files, traffic, expectations);
        this.stores = new BodyFiles(files).inNewStores();
        this.mappings = new StoreBackedStubMappings(
                stores.getStubStore(),
                new InMemoryScenarios(stores.getScenariosStore()),
                Map.of(),
                Map.of(),
                Map.of(stubs.getName(), stubs),
                stores.getFilesBlobStore(),
                List.of(),
                Map.of());
        this.handler = new StubRequestHandler(
                mappings::serveFor,
                new StubResponseRenderer(
                        stores.getFilesBlobStore(), stores.getSettingsStore(), null, List.of(), List.of()),
                null,
                Map.of(),
                Map.of(),
                new StoreBackedRequestJournal(null, Map.of(), stores.getRequestJournalStore()),
                List.of(),
                List.of(),
                true,
                DataTruncationSettings.DEFAULTS,
                new NoDiff());
    }

    static StubEndpoint start(ServiceSettings settings, PooledPort port, RequestLog traffic) {
        StubEndpoint endpoint = new StubEndpoint(settings, port, traffic);
        endpoint.restore();
        if (!settings.mappings().isEmpty()) {
            endpoint.whole();
        }
        return endpoint;
    }

    public synchronized StubServer whole() {
        if (whole == null) {
            StubServerOptions options = new StubServerOptions(stubs, stores);
            whole = new StubServer(options, this);
            handler = options.stubHandler();
        }
        return whole;
    }

    public void respond(RequestSettings request, Function<Request, ResponseDefinitionBuilder> answer) {
        whole().addStubMapping(stubs.computed(request, answer));
    }

    /** Notes an exchange before its response is sent, and returns the explanation if no stub matched. */
    @Nullable
    String record(ServeEvent event, Response response) {
        Request request = event.getRequest();
        listeners.forEach(listener -> listener.requestReceived(request, response));
        expectations.count(request);
        traffic.exchange(RequestText.exchange(name, request, response));
        if (response.wasConfigured()) {
            return null;
        }
        String explanation = NearestStub.explain(name, request, stubs.describe(mappings.getAll()));
        traffic.problem(explanation, null);
        return explanation;
    }

    /** Goes back to what was declared, in place: a test that shares its context may hold the server in a field. */
    void restore() {
        listeners.clear();
        stores.getSettingsStore().set(GlobalSettings.defaults());
        stores.getRequestJournalStore().clear();
        stores.getFilesBlobStore().clear();
        mappings.reset();
        stubs.loadMappingsInto(mappings);
        listen();
    }

    void listen() {
        if (retired) {
            throw StubbedService.ended(name);
        }
        port.open(this);
    }

    void stopListening() {
        if (!retired) {
            port.close();
        }
    }

    boolean isListening() {
        return !retired && port.isOpen();
    }

    /** From now on the port may be another test's. */
    void retire() {
        retired = true;
    }

    void addListener(RequestListener listener) {
        listeners.add(listener);
    }

    PooledPort port() {
        return port;
    }

    RequestExpectations expectations() {
        return expectations;
    }

    RequestLog traffic() {
        return traffic;
    }

    RequestHandler handler() {
        return handler;
    }

    /** {@link NearestStub} takes the place of WireMock's report, which knows no declared stub and masks nothing. */
    static final class NoDiff extends NotMatchedRenderer {

        @Override
        protected ResponseDefinition render(Admin admin, ServeEvent event) {
            return ResponseDefinition.notFound();
        }
    }
}
