package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.extension.ResponseDefinitionTransformerV2;
import com.github.tomakehurst.wiremock.http.Request;
import com.github.tomakehurst.wiremock.http.ResponseDefinition;
import com.github.tomakehurst.wiremock.matching.MatchResult;
import com.github.tomakehurst.wiremock.matching.RequestPattern;
import com.github.tomakehurst.wiremock.standalone.MappingsSource;
import com.github.tomakehurst.wiremock.stubbing.ServeEvent;
import com.github.tomakehurst.wiremock.stubbing.StubMapping;
import com.github.tomakehurst.wiremock.stubbing.StubMappings;
import io.moduletest.settings.RequestSettings;
import io.moduletest.settings.ServiceSettings;
import io.moduletest.settings.StubSettings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** Gives WireMock a service's stubs as its default mappings, and works out their responses. */
final class DeclaredMappings implements MappingsSource, ResponseDefinitionTransformerV2 {

    // The lowest number answers first, so these lie behind any priority that a test would write.
    private static final int DECLARED_PRIORITY = 1_000_000;

    private static final int FILE_PRIORITY = 2_000_000;

    private final ServiceSettings settings;

    private final MappingFiles files;

    private final RequestLog traffic;
    private final RequestExpectations expectations;

    private final Map<UUID, Stub> stubs = new ConcurrentHashMap<>();

    DeclaredMappings(
            ServiceSettings settings, MappingFiles files, RequestLog traffic, RequestExpectations expectations) {
        this.expectations = expectations;
        this.settings = settings;
        this.files = files;
        this.traffic = traffic;
    }

    @Override
    public void loadMappingsInto(StubMappings mappings) {
        if (!mappings.getAll().isEmpty()) {
            // The whole server is being built over stores that are in use.
            return;
        }
        stubs.clear();
        expectations.reset();
        int priority = DECLARED_PRIORITY;
        for (StubSettings stub : settings.stubs()) {
            AtomicInteger calls = new AtomicInteger();
            int last = stub.responses().size() - 1;
            StubMapping mapping = add(new Stub(
                    new RequestMatch(stub.request()),
                    stub.location().toString(),
                    request -> DeclaredResponses.of(
                            stub.responses().get(calls.getAndUpdate(n -> Math.min(n + 1, last))))));
            mapping.setPriority(priority++);
            mappings.addMapping(mapping);
        }
        for (StubMapping mapping : files.read()) {
            int own = Objects.requireNonNullElse(mapping.getPriority(), StubMapping.DEFAULT_PRIORITY);
            mapping.setPriority((int) Math.min(Integer.MAX_VALUE / 2, (long) FILE_PRIORITY + own));
            mappings.addMapping(mapping);
        }
    }

    StubMapping computed(RequestSettings request, Function<Request, ResponseDefinitionBuilder> answer) {
        RequestMatch match = new RequestMatch(request);
        return add(new Stub(match, "HttpStubs.respond", actual -> answer.apply(match.withPathVariables(actual))));
    }

    private StubMapping add(Stub stub) {
        RequestPattern pattern = new RequestPattern(request -> MatchResult.of(stub.match.matches(request)));
        StubMapping mapping = new StubMapping(pattern, new ResponseDefinition());
        mapping.setId(UUID.randomUUID());
        stubs.put(mapping.getId(), stub);
        return mapping;
    }

    List<NearestStub.Candidate> describe(List<StubMapping> mappings) {
        return mappings.stream()
                .map(mapping -> {
                    Stub stub = stubs.get(mapping.getId());
                    return stub == null
                            ? NearestStub.Candidate.of(mapping)
                            : NearestStub.Candidate.of(stub.match, stub.origin);
                })
                .toList();
    }

    @Override
    public ResponseDefinition transform(ServeEvent event) {
        UUID id = event.getStubMapping().getId();
        Stub stub = id == null ? null : stubs.get(id);
        if (stub == null) {
            return event.getResponseDefinition();
        }
        try {
            return Objects.requireNonNull(stub.answer.apply(event.getRequest()), "it returned null")
                    .build();
        } catch (Throwable ex) {
            String message = "The answer of '%s' to %s (%s) failed: %s"
                    .formatted(settings.name(), RequestText.line(event.getRequest()), stub.origin, ex);
            traffic.problem(message, ex);
            return new ResponseDefinitionBuilder()
                    .withStatus(500)
                    .withHeader("Content-Type", DeclaredResponses.TEXT)
                    .withBody(message)
                    .build();
        }
    }

    @Override
    public String getName() {
        return "module-test";
    }

    // A stub that is marked persistent lasts as long as any other: a test never writes to its own mapping files.

    @Override
    public void save(List<StubMapping> mappings) {}

    @Override
    public void save(StubMapping mapping) {}

    @Override
    @SuppressWarnings("removal")
    public void remove(StubMapping mapping) {}

    @Override
    public void removeAll() {}

    private record Stub(RequestMatch match, String origin, Function<Request, ResponseDefinitionBuilder> answer) {}
}
