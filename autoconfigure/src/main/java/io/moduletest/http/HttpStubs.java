package io.moduletest.http;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Request;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * The services that are declared under {@code module-test.http}, for what YAML cannot say. Inject it into a test, or
 * take it as a parameter of a {@code @BeforeStart} method.
 *
 * <p>Each service has its own WireMock server on {@code 127.0.0.1}, which starts when the test first uses it. Stubs
 * that are added here answer before the declared ones, the newest first, and last for one test.
 */
@API(status = API.Status.STABLE)
public interface HttpStubs {

    /**
     * The server of a service, with its declared stubs in place: for stubbing, for verifying and for {@link
     * WireMockServer#baseUrl()}. Nothing that is done to it reaches another test. While it is stopped, its port refuses
     * connections.
     *
     * @param service a key under {@code module-test.http}
     * @throws IllegalStateException if there is no such service, if it is set to {@code passthrough}, or if the test
     *     has ended
     */
    WireMockServer server(String service);

    /**
     * Answers the matching requests with a computed response. The function runs on a thread of the server, once for
     * each request. If it throws or returns {@code null}, the client gets status 500 and the test fails.
     *
     * @param service a key under {@code module-test.http}
     * @param request as in a declared stub, such as {@code "GET /rates/{currency}?day=today"}; {@link
     *     Request#getPathParameters()} holds the variables of the path
     * @param answer makes the response
     * @throws IllegalStateException if the request is malformed, and as {@link #server(String)} does
     */
    void respond(String service, String request, Function<Request, ResponseDefinitionBuilder> answer);
}
