package io.moduletest.integration.apache;

import io.moduletest.http.clients.ClientCall;
import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.http.clients.HookedClient;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.TimeRules;
import java.net.ConnectException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;

/** Apache's HttpClient 4, which many SDKs still bring, and the HttpAsyncClient that goes with it. */
final class ApacheHttpClient4Integration implements ClientRules, TimeRules {

    private static final String IMPL = "org.apache.http.impl.";
    private static final String UNKNOWN_METHOD = "a request to";

    @Override
    public List<HookedClient> clients() {
        if (HookedClient.isAbsent("org.apache.http.client.HttpClient")) {
            return List.of();
        }
        List<MethodPatch> blocking = new ArrayList<>();
        for (String lastStep : List.of(IMPL + "execchain.MainClientExec", IMPL + "execchain.MinimalClientExec")) {
            blocking.add(ClientPatches.owned(lastStep));
            blocking.add(MethodPatch.onEntry(lastStep, "execute(", (nothing, call) -> {
                call[1] = ApacheRoutes.begin(call[0], call[1], call[2], call[3]);
                return null;
            }));
        }
        blocking.add(MethodPatch.onReturn(
                IMPL + "client.DefaultRequestDirector", "determineRoute(", (planned, call) -> {
                    Object route = ApacheRoutes.begin(call[0], Objects.requireNonNull(planned), call[2], call[3]);
                    if (!route.equals(planned)) {
                        // The old DefaultHttpClient compares this with its socket.
                        ReflectiveAccess.set(route, "secure", false);
                    }
                    return route;
                }));
        blocking.add(ApacheRoutes.inFlight("org.apache.http.protocol.HttpRequestExecutor"));

        List<MethodPatch> asynchronous = new ArrayList<>();
        for (String client :
                List.of(IMPL + "nio.client.InternalHttpAsyncClient", IMPL + "nio.client.MinimalHttpAsyncClient")) {
            asynchronous.add(ClientPatches.owned(client));
            asynchronous.add(ClientPatches.around(
                    client,
                    "execute(Lorg/apache/http/nio/protocol/HttpAsyncRequestProducer;",
                    ApacheHttpClient4Integration::sendAsync));
        }
        asynchronous.add(MethodPatch.onEntry(
                IMPL + "nio.client.AbstractClientExchangeHandler", "setRoute(", (nothing, call) -> {
                    call[1] = route(call[0], call[1]);
                    return null;
                }));
        return List.of(
                new HookedClient("org.apache.http.client.HttpClient", blocking),
                new HookedClient("org.apache.http.nio.client.HttpAsyncClient", asynchronous));
    }

    @Override
    public List<String> redirectedClasses() {
        return List.of(IMPL + "execchain.ServiceUnavailableRetryExec");
    }

    /** The arguments are the producer of the request, the consumer of the response, the context and the callback. */
    private static @Nullable Object sendAsync(Object[] call, Callable<Object> original) throws Exception {
        Object host = ReflectiveAccess.call(call[1], "getTarget");
        if (host == null) {
            return null;
        }
        ClassLoader loader = call[0].getClass().getClassLoader();
        if (call[3] == null) {
            call[3] =
                    BeanUtils.instantiateClass(ClassUtils.forName("org.apache.http.protocol.BasicHttpContext", loader));
        }
        ClientCall sent = ClientCall.begin(call[0], UNKNOWN_METHOD, host);
        ApacheRoutes.remember(sent, call[3]);
        call[4] = sent.landingAfter(
                ClassUtils.forName("org.apache.http.concurrent.FutureCallback", loader),
                call[4],
                Set.of("completed", "failed", "cancelled"));
        return sent.launch(original);
    }

    private static Object route(Object exchange, Object planned) throws ConnectException, ReflectiveOperationException {
        Object host = ReflectiveAccess.result(planned, "getTargetHost");
        ClientCall sent = Objects.requireNonNullElseGet(
                ApacheRoutes.callIn(ReflectiveAccess.get(exchange, "localContext")),
                () -> ClientCall.begin(exchange, UNKNOWN_METHOD, host));
        try {
            return ApacheRoutes.to(sent.hop(UNKNOWN_METHOD, host), planned);
        } catch (ConnectException ex) {
            // At a redirect the exchange has left its connection, through which it would hear of the exception.
            ReflectiveAccess.call(exchange, "failed", ex);
            throw ex;
        }
    }
}
