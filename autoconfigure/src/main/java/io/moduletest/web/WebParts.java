package io.moduletest.web;

import static io.moduletest.infrastructure.InfrastructurePart.boot;
import static io.moduletest.infrastructure.InfrastructurePart.spring;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.infrastructure.ModuleUsage;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** The infrastructure of HTTP clients and controllers. */
@API(status = API.Status.INTERNAL)
public final class WebParts implements InfrastructureRules {

    public static final String NEEDS_CONTROLLER =
            "It comes with a controller: add one to @ModuleTest. Under WebFlux, use WebTestClient.";

    private static final List<String> TEST_CLIENTS = List.of(spring(
            "test.web.servlet.MockMvc",
            "test.web.servlet.assertj.MockMvcTester",
            "test.web.reactive.server.WebTestClient"));

    public static final InfrastructurePart CONVERTERS = InfrastructurePart.of(boot(
            "autoconfigure.http.HttpMessageConvertersAutoConfiguration",
            "http.converter.autoconfigure.HttpMessageConvertersAutoConfiguration"));

    public static final InfrastructurePart CODECS = InfrastructurePart.of(boot(
            "autoconfigure.http.codec.CodecsAutoConfiguration", "http.codec.autoconfigure.CodecsAutoConfiguration"));

    private static final InfrastructurePart SSL = InfrastructurePart.of(boot("autoconfigure.ssl.SslAutoConfiguration"))
            .when(usage -> usage.lacks(List.of(boot("ssl.SslBundles"))));

    private static final InfrastructurePart BLOCKING_CLIENTS = InfrastructurePart.of(boot(
                    "autoconfigure.http.client.HttpClientAutoConfiguration",
                    "autoconfigure.web.client.RestClientAutoConfiguration",
                    "autoconfigure.web.client.RestTemplateAutoConfiguration",
                    "http.client.autoconfigure.HttpClientAutoConfiguration",
                    "http.client.autoconfigure.imperative.ImperativeHttpClientAutoConfiguration",
                    "restclient.autoconfigure.RestClientAutoConfiguration",
                    "restclient.autoconfigure.RestTemplateAutoConfiguration"))
            .supplying(
                    "org.springframework.web.client.RestClient$Builder",
                    "org.springframework.boot.web.client.RestTemplateBuilder",
                    "org.springframework.boot.restclient.RestTemplateBuilder")
            .when(usage -> usage.lacks(List.of(boot(
                    "http.client.ClientHttpRequestFactoryBuilder",
                    "http.client.ClientHttpRequestFactorySettings",
                    "http.client.HttpClientSettings",
                    "autoconfigure.web.client.RestClientBuilderConfigurer",
                    "restclient.autoconfigure.RestClientBuilderConfigurer"))))
            .orElse(WebParts::newBuilder)
            .needing(CONVERTERS, SSL);

    private static final InfrastructurePart REACTIVE_CLIENTS = InfrastructurePart.of(boot(
                    "autoconfigure.http.client.reactive.ClientHttpConnectorAutoConfiguration",
                    "autoconfigure.web.reactive.function.client.WebClientAutoConfiguration",
                    "http.client.autoconfigure.HttpClientAutoConfiguration",
                    "http.client.autoconfigure.reactive.ReactiveHttpClientAutoConfiguration",
                    "webclient.autoconfigure.WebClientAutoConfiguration"))
            .supplying(spring("web.reactive.function.client.WebClient$Builder"))
            .needing(CODECS, SSL);

    private static final InfrastructurePart HTTP_SERVICES = InfrastructurePart.of(boot(
                    "http.client.autoconfigure.service.HttpServiceClientPropertiesAutoConfiguration",
                    "restclient.autoconfigure.service.HttpServiceClientAutoConfiguration",
                    "webclient.autoconfigure.service.ReactiveHttpServiceClientAutoConfiguration"))
            .when(usage -> usage.has(spring("web.service.registry.HttpServiceProxyRegistryFactoryBean")))
            .needing(BLOCKING_CLIENTS, REACTIVE_CLIENTS);

    /** Each of these has a condition on the kind of web application. */
    public static final InfrastructurePart WEB = InfrastructurePart.of(boot(
                    "autoconfigure.web.servlet.WebMvcAutoConfiguration",
                    "autoconfigure.web.servlet.HttpEncodingAutoConfiguration",
                    "autoconfigure.web.reactive.WebFluxAutoConfiguration",
                    "autoconfigure.web.reactive.error.ErrorWebFluxAutoConfiguration",
                    "webmvc.autoconfigure.WebMvcAutoConfiguration",
                    "servlet.autoconfigure.HttpEncodingAutoConfiguration",
                    "webflux.autoconfigure.WebFluxAutoConfiguration",
                    "webflux.autoconfigure.error.ErrorWebFluxAutoConfiguration"))
            .when(usage -> {
                boolean handles = usage.has(spring(
                        "stereotype.Controller",
                        "web.servlet.function.RouterFunction",
                        "web.reactive.function.server.RouterFunction"));
                return handles
                        || usage.lacks(List.of(Views.class.getName()))
                        || (mayHandle(usage) && lacksTestClient(usage));
            })
            .needing(CONVERTERS, CODECS);

    private static final InfrastructurePart SERVLET_TESTING =
            InfrastructurePart.of(ServletTestingAutoConfiguration.class).joining(WEB);

    private static final InfrastructurePart ERROR_ATTRIBUTES = InfrastructurePart.of()
            .supplying(boot("web.servlet.error.ErrorAttributes", "webmvc.error.ErrorAttributes"))
            .orElse((type, beans) -> BeanUtils.instantiateClass(ClassUtils.resolveClassName(
                    type.getPackageName() + ".DefaultErrorAttributes", type.getClassLoader())));

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(
                ERROR_ATTRIBUTES,
                CONVERTERS,
                CODECS,
                SSL,
                BLOCKING_CLIENTS,
                REACTIVE_CLIENTS,
                HTTP_SERVICES,
                WEB,
                SERVLET_TESTING);
    }

    @Override
    public List<String> extensionsOf(Set<InfrastructurePart> used, ClassLoader loader) {
        return used.contains(WEB) && ClassUtils.isPresent("org.springframework.web.servlet.DispatcherServlet", loader)
                ? WebExtensions.find(loader)
                : List.of();
    }

    @Override
    public @Nullable String adviceFor(Class<?> type) {
        if (type == Views.class) {
            return "It needs Spring MVC or WebFlux, and a web application.";
        }
        return TEST_CLIENTS.contains(type.getName()) ? NEEDS_CONTROLLER : null;
    }

    /** A filter alone is worth the web infrastructure only to a test that injects a client. */
    public static boolean hasFilters(ModuleUsage usage) {
        return usage.has("jakarta.servlet.Filter", "org.springframework.web.server.WebFilter");
    }

    /** Whether the test injects a client that the modules do not define. */
    public static boolean lacksTestClient(ModuleUsage usage) {
        return usage.lacks(TEST_CLIENTS);
    }

    /** They need not handle any request. */
    private static boolean mayHandle(ModuleUsage usage) {
        return hasFilters(usage)
                || usage.has(spring(
                        "web.HttpRequestHandler",
                        "web.servlet.mvc.Controller",
                        "web.servlet.HandlerMapping",
                        "web.servlet.config.annotation.WebMvcConfigurer",
                        "web.reactive.HandlerMapping",
                        "web.reactive.config.WebFluxConfigurer"));
    }

    private static Object newBuilder(Class<?> type, BeanFactory beans) {
        if (type.isInterface()) {
            return InfrastructurePart.instantiate(type, beans);
        }
        Constructor<?> constructor = type.getConstructors()[0];
        return BeanUtils.instantiateClass(
                constructor, Array.newInstance(constructor.getParameterTypes()[0].componentType(), 0));
    }
}
