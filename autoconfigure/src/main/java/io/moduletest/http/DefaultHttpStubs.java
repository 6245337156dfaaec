package io.moduletest.http;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Request;
import io.moduletest.http.server.StubbedService;
import io.moduletest.settings.RequestSettings;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.support.NameMatcher;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** A test's services, as the test sees them. */
final class DefaultHttpStubs implements HttpStubs {

    private final Map<String, StubbedService> services;

    DefaultHttpStubs(Map<String, StubbedService> services) {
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
        RequestSettings parsed = RequestSettings.parse(request, new SourceLocation("HttpStubs.respond", 0));
        stubbed(service).endpoint().respond(parsed, answer);
    }

    private StubbedService stubbed(String name) {
        StubbedService service = services.get(name);
        if (service == null) {
            throw new IllegalStateException("There is no HTTP service '" + name + "' under module-test.http."
                    + (services.isEmpty()
                            ? " Declare it in application-test.yml."
                            : NameMatcher.suggestion(name, services.keySet())));
        }
        if (service.settings().passthrough()) {
            throw service.settings()
                    .location()
                    .error("The service '" + name + "' has no server, because it is set to 'passthrough'.");
        }
        return service;
    }
}
