package io.moduletest.http;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Request;
import io.moduletest.settings.Location;
import io.moduletest.settings.Names;
import io.moduletest.settings.RequestSettings;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** A test's services, as the test sees them. */
final class Services implements HttpStubs {

    private final Map<String, Service> services;

    Services(Map<String, Service> services) {
        this.services = services;
    }

    @Override
    public WireMockServer server(String service) {
        // The cast keeps the verifier from loading WireMock for a test that only has this bean.
        return WireMockServer.class.cast(stubbed(service).endpoint().whole());
    }

    @Override
    public void respond(String service, String request, Function<Request, ResponseDefinitionBuilder> answer) {
        Objects.requireNonNull(answer, "answer");
        RequestSettings parsed = RequestSettings.parse(request, new Location("HttpStubs.respond", 0));
        stubbed(service).endpoint().respond(parsed, answer);
    }

    private Service stubbed(String name) {
        Service service = services.get(name);
        if (service == null) {
            throw new IllegalStateException("There is no HTTP service '" + name + "' under module-test.http."
                    + (services.isEmpty()
                            ? " Declare it in application-test.yml."
                            : Names.suggestion(name, services.keySet())));
        }
        if (service.settings().passthrough()) {
            throw service.settings()
                    .location()
                    .error("The service '" + name + "' has no server, because it is set to 'passthrough'.");
        }
        return service;
    }
}
