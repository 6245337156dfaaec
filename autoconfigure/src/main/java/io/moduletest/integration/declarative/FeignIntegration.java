package io.moduletest.integration.declarative;

import static io.moduletest.infrastructure.InfrastructurePart.spring;

import io.moduletest.http.clients.BuilderCapture;
import io.moduletest.http.clients.ClientCall;
import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.http.clients.HookedClient;
import io.moduletest.http.clients.HttpOrigin;
import io.moduletest.http.clients.RequestAttribution;
import io.moduletest.infrastructure.CoreParts;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.modules.CompletionRules;
import io.moduletest.modules.ParsedModules;
import io.moduletest.setup.SetupRules;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.TimeRules;
import io.moduletest.web.WebParts;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * OpenFeign. A client is real if the test names it or a module enables it. It sends through another client, and is
 * captured there. Its back-off is virtual.
 */
final class FeignIntegration implements InfrastructureRules, SetupRules, CompletionRules, ClientRules, TimeRules {

    static final String CLOUD = "org.springframework.cloud.openfeign.";
    static final String BREAKER_ENABLED = "spring.cloud.openfeign.circuitbreaker.enabled";

    private static final String FACTORY_BEAN = CLOUD + "FeignClientFactoryBean";

    @Override
    public List<InfrastructurePart> parts() {
        InfrastructurePart clients = InfrastructurePart.of(
                        CLOUD + "FeignAutoConfiguration",
                        CLOUD + "encoding.FeignAcceptGzipEncodingAutoConfiguration",
                        CLOUD + "encoding.FeignContentGzipEncodingAutoConfiguration")
                .when(usage -> usage.has(CLOUD + "FeignClientSpecification"))
                .needing(WebParts.CONVERTERS, CoreParts.PLACEHOLDERS);
        InfrastructurePart refresh = InfrastructurePart.of(spring("cloud.autoconfigure.RefreshAutoConfiguration"))
                .when(usage ->
                        clients.isNeededBy(usage) && usage.isSet("spring.cloud.openfeign.client.refresh-enabled"));
        return List.of(clients, refresh);
    }

    @Override
    public boolean derives(Class<?> type) {
        return FeignClients.isClient(type);
    }

    @Override
    public void complete(ParsedModules modules) {
        FeignClients.complete(modules);
    }

    /** Without a {@code Client} bean, such as a load balancer's, a client that has only a name could not be built. */
    @Override
    public void prepare(Object bean) {
        if (!bean.getClass().getName().equals(FACTORY_BEAN)) {
            return;
        }
        ApplicationContext context = (ApplicationContext) ReflectiveAccess.result(bean, "getApplicationContext");
        String url = (String) ReflectiveAccess.call(bean, "getUrl");
        if (!StringUtils.hasText(url)
                && Boolean.FALSE.equals(ReflectiveAccess.call(
                        bean, "isUrlAvailableInConfig", ReflectiveAccess.result(bean, "getContextId")))) {
            String name = ReflectiveAccess.result(bean, "getName").toString();
            url = name.contains("://") ? name : "http://" + name;
            if (context.getBeanNamesForType(
                                    ClassUtils.resolveClassName("feign.Client", context.getClassLoader()), true, false)
                            .length
                    == 0) {
                ReflectiveAccess.call(bean, "setUrl", url);
            }
        }
        if (url != null && context.getEnvironment().getProperty(BREAKER_ENABLED, Boolean.class, false)) {
            // This starts the service, which the time limit of the breaker should not have to cover.
            RequestAttribution.route(bean, HttpOrigin.at(url));
        }
    }

    /** With no client rewritten, the URL is all that can lead to a stub server. */
    @Override
    public @Nullable Object capture(Object bean, BuilderCapture capture) {
        if (bean.getClass().getName().equals(FACTORY_BEAN)
                && ReflectiveAccess.call(bean, "getUrl") instanceof String url
                && url.equals("http://" + ReflectiveAccess.call(bean, "getName"))) {
            ReflectiveAccess.call(bean, "setUrl", capture.route(URI.create(url)).rewrite(url));
        }
        return null;
    }

    @Override
    public List<HookedClient> clients() {
        if (HookedClient.isAbsent("feign.Client")) {
            return List.of();
        }
        // Later versions keep the nested class as a subclass of the other, which then declares the method.
        boolean moved = FeignIntegration.class.getResource("/feign/DefaultAsyncClient.class") != null;
        return List.of(new HookedClient(
                "feign.AsyncClient",
                ClientPatches.around(
                        moved ? "feign.DefaultAsyncClient" : "feign.AsyncClient$Default",
                        "execute(",
                        FeignIntegration::sendAsync)));
    }

    /** The default client of {@code AsyncFeign} blocks a thread of a pool, so the flight has to begin before that. */
    @SuppressWarnings({"unchecked", "FutureReturnValueIgnored"})
    private static Object sendAsync(Object[] call, Callable<Object> original) throws Exception {
        Object url = ReflectiveAccess.result(call[1], "url");
        ClientCall sent = ClientCall.begin(call[0], ReflectiveAccess.result(call[1], "httpMethod"), url);
        if (!ClientCall.isOwnPool(ReflectiveAccess.get(call[0], "executorService"), "feign.")
                || !sent.isForService(url)) {
            return original.call();
        }
        CompletableFuture<Object> response = (CompletableFuture<Object>) sent.launch(original);
        CompletableFuture<Object> result = new CompletableFuture<>();
        BiConsumer<Object, @Nullable Throwable> deliver = (value, failure) -> {
            Runnable complete =
                    failure == null ? () -> result.complete(value) : () -> result.completeExceptionally(failure);
            // A Retryer sleeps on the thread that reports the error, so that has to be one of the timeline's.
            boolean failed = failure != null || (Integer) ReflectiveAccess.result(value, "status") >= 400;
            if (!failed || !sent.retryAfter(Duration.ZERO, complete)) {
                complete.run();
            }
        };
        response.whenComplete(
                (BiConsumer<Object, Throwable>) sent.landingAfter(BiConsumer.class, deliver, Set.of("accept")));
        result.whenComplete((value, failure) -> response.cancel(true));
        return result;
    }

    @Override
    public List<String> redirectedClasses() {
        return List.of("feign.Retryer$Default", "feign.DefaultRetryer", "feign.codec.ErrorDecoder$RetryAfterDecoder");
    }
}
