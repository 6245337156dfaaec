package io.moduletest.infrastructure;

import static io.moduletest.infrastructure.Part.boot;
import static io.moduletest.infrastructure.Part.spring;

import java.util.List;

/** The infrastructure of HTTP clients and controllers. */
final class WebParts {

    static final String SERVLET_TESTING = "io.moduletest.web.ServletTestingAutoConfiguration";

    private static final Part CONVERTERS = Part.of(boot(
                    "autoconfigure.http.HttpMessageConvertersAutoConfiguration",
                    "http.converter.autoconfigure.HttpMessageConvertersAutoConfiguration"))
            .needing(CoreParts.JSON);

    private static final Part CODECS = Part.of(boot(
                    "autoconfigure.http.codec.CodecsAutoConfiguration",
                    "http.codec.autoconfigure.CodecsAutoConfiguration"))
            .needing(CoreParts.JSON);

    private static final Part SSL = Part.of(boot("autoconfigure.ssl.SslAutoConfiguration"))
            .when(usage -> usage.lacks(List.of(boot("ssl.SslBundles"))));

    private static final Part BLOCKING_CLIENTS = Part.of(boot(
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
            .needing(CONVERTERS, SSL);

    private static final Part REACTIVE_CLIENTS = Part.of(boot(
                    "autoconfigure.http.client.reactive.ClientHttpConnectorAutoConfiguration",
                    "autoconfigure.web.reactive.function.client.WebClientAutoConfiguration",
                    "http.client.autoconfigure.HttpClientAutoConfiguration",
                    "http.client.autoconfigure.reactive.ReactiveHttpClientAutoConfiguration",
                    "webclient.autoconfigure.WebClientAutoConfiguration"))
            .supplying(spring("web.reactive.function.client.WebClient$Builder"))
            .needing(CODECS, SSL);

    private static final Part HTTP_SERVICES = Part.of(boot(
                    "http.client.autoconfigure.service.HttpServiceClientPropertiesAutoConfiguration",
                    "restclient.autoconfigure.service.HttpServiceClientAutoConfiguration",
                    "webclient.autoconfigure.service.ReactiveHttpServiceClientAutoConfiguration"))
            .when(usage -> usage.has(spring("web.service.registry.HttpServiceProxyRegistryFactoryBean")))
            .needing(BLOCKING_CLIENTS, REACTIVE_CLIENTS);

    private static final Part FEIGN = Part.of(spring("cloud.openfeign.FeignAutoConfiguration"))
            .when(usage -> usage.has(spring("cloud.openfeign.FeignClientSpecification")))
            .needing(CONVERTERS, CoreParts.PLACEHOLDERS);

    private static final Part WEB_TESTING = Part.of(
            SERVLET_TESTING,
            "io.moduletest.web.SecurityTestingAutoConfiguration",
            "io.moduletest.web.HtmlUnitAutoConfiguration",
            "io.moduletest.web.ReactiveTestingAutoConfiguration");

    /** Each of these has a condition on the kind of web application. */
    private static final Part WEB = Part.of(boot(
                    "autoconfigure.web.servlet.WebMvcAutoConfiguration",
                    "autoconfigure.web.servlet.HttpEncodingAutoConfiguration",
                    "autoconfigure.web.reactive.WebFluxAutoConfiguration",
                    "autoconfigure.web.reactive.error.ErrorWebFluxAutoConfiguration",
                    "autoconfigure.data.web.SpringDataWebAutoConfiguration",
                    "autoconfigure.thymeleaf.ThymeleafAutoConfiguration",
                    "autoconfigure.freemarker.FreeMarkerAutoConfiguration",
                    "autoconfigure.mustache.MustacheAutoConfiguration",
                    "webmvc.autoconfigure.WebMvcAutoConfiguration",
                    "servlet.autoconfigure.HttpEncodingAutoConfiguration",
                    "webflux.autoconfigure.WebFluxAutoConfiguration",
                    "webflux.autoconfigure.error.ErrorWebFluxAutoConfiguration",
                    "data.autoconfigure.web.DataWebAutoConfiguration",
                    "thymeleaf.autoconfigure.ThymeleafAutoConfiguration",
                    "freemarker.autoconfigure.FreeMarkerAutoConfiguration",
                    "mustache.autoconfigure.MustacheAutoConfiguration"))
            .when(usage -> {
                boolean handles = usage.has(spring(
                        "stereotype.Controller",
                        "web.servlet.function.RouterFunction",
                        "web.reactive.function.server.RouterFunction"));
                boolean filters = usage.has("jakarta.servlet.Filter", "org.springframework.web.server.WebFilter");
                return handles
                        || usage.lacks(List.of("io.moduletest.web.Views"))
                        || (filters && usage.lacks(Infrastructure.WEB_CLIENTS));
            })
            .needing(CONVERTERS, CODECS, CoreParts.VALIDATION, WEB_TESTING);

    /** Only for a module with its own chain: Boot's default chain is one that no application with a chain has. */
    private static final Part WEB_SECURITY = Part.of(boot(
                    "autoconfigure.web.servlet.DispatcherServletAutoConfiguration",
                    "autoconfigure.security.servlet.SecurityAutoConfiguration",
                    "autoconfigure.security.servlet.SecurityFilterAutoConfiguration",
                    "autoconfigure.security.reactive.ReactiveSecurityAutoConfiguration",
                    "webmvc.autoconfigure.DispatcherServletAutoConfiguration",
                    "security.autoconfigure.SecurityAutoConfiguration",
                    "security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration",
                    "security.autoconfigure.web.servlet.SecurityFilterAutoConfiguration",
                    "security.autoconfigure.web.reactive.ReactiveWebSecurityAutoConfiguration"))
            .when(usage -> usage.has(spring(
                    "security.web.SecurityFilterChain",
                    "security.web.server.SecurityWebFilterChain",
                    "security.config.annotation.web.configuration.EnableWebSecurity",
                    "security.config.annotation.web.reactive.EnableWebFluxSecurity")))
            .needing(WEB);

    /** Without a password of the application's, these would make one up and log it for each test. */
    private static final Part CONFIGURED_USER = Part.of(boot(
                    "autoconfigure.security.servlet.UserDetailsServiceAutoConfiguration",
                    "autoconfigure.security.reactive.ReactiveUserDetailsServiceAutoConfiguration",
                    "security.autoconfigure.UserDetailsServiceAutoConfiguration",
                    "security.autoconfigure.ReactiveUserDetailsServiceAutoConfiguration"))
            .when(usage -> WEB_SECURITY.isNeededBy(usage) && usage.isSet("spring.security.user.password"));

    private static final Part NO_USERS = Part.of("io.moduletest.web.ReactiveUsersAutoConfiguration")
            .when(usage -> usage.has(spring("security.web.server.SecurityWebFilterChain"))
                    && !usage.asksFor(spring("security.core.userdetails.ReactiveUserDetailsService")));

    private static final Part ERROR_ATTRIBUTES =
            Part.of().supplying(boot("web.servlet.error.ErrorAttributes", "webmvc.error.ErrorAttributes"));

    static final List<Part> ALL = List.of(
            ERROR_ATTRIBUTES,
            CONVERTERS,
            CODECS,
            SSL,
            BLOCKING_CLIENTS,
            REACTIVE_CLIENTS,
            HTTP_SERVICES,
            FEIGN,
            WEB_TESTING,
            WEB,
            WEB_SECURITY,
            CONFIGURED_USER,
            NO_USERS);

    private WebParts() {}
}
