package io.moduletest.infrastructure;

import java.util.Arrays;
import java.util.List;

/** A piece of infrastructure: what it supplies, when a slice needs it, and the configuration classes that set it up. */
enum Part {
    PROPERTIES(List.of(), own("PropertiesBinding")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.bindsProperties();
        }
    },

    PLACEHOLDERS(List.of(), boot("autoconfigure.context.PropertyPlaceholderAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.hasPlaceholders();
        }
    },

    MESSAGES(List.of(), boot("autoconfigure.context.MessageSourceAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.asksFor(spring(
                            "context.MessageSource",
                            "context.ApplicationContext",
                            "context.ConfigurableApplicationContext"))
                    || usage.has(spring("context.MessageSourceAware", "context.ApplicationContextAware"));
        }
    },

    AVAILABILITY(
            List.of(boot("availability.ApplicationAvailability")),
            boot("autoconfigure.availability.ApplicationAvailabilityAutoConfiguration")),

    ASPECTS(List.of(), boot("autoconfigure.aop.AopAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has("org.aspectj.lang.annotation.Aspect", "org.springframework.aop.Advisor");
        }
    },

    JSON(
            List.of(
                    "tools.jackson.databind.ObjectMapper",
                    "tools.jackson.databind.json.JsonMapper",
                    "tools.jackson.databind.json.JsonMapper$Builder",
                    "com.fasterxml.jackson.databind.ObjectMapper",
                    "org.springframework.http.converter.json.Jackson2ObjectMapperBuilder",
                    "com.google.gson.Gson",
                    "com.google.gson.GsonBuilder"),
            boot(
                    "autoconfigure.jackson.JacksonAutoConfiguration",
                    "autoconfigure.gson.GsonAutoConfiguration",
                    "jackson.autoconfigure.JacksonAutoConfiguration",
                    "jackson2.autoconfigure.Jackson2AutoConfiguration",
                    "gson.autoconfigure.GsonAutoConfiguration")),

    VALIDATION(
            List.of(
                    "jakarta.validation.Validator",
                    "jakarta.validation.ValidatorFactory",
                    "org.springframework.validation.Validator",
                    "org.springframework.validation.SmartValidator",
                    "org.springframework.validation.beanvalidation.LocalValidatorFactoryBean"),
            boot(
                    "autoconfigure.validation.ValidationAutoConfiguration",
                    "validation.autoconfigure.ValidationAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.validatesMethods();
        }

        @Override
        List<Part> needs() {
            return List.of(MESSAGES);
        }
    },

    METRICS(List.of("io.micrometer.core.instrument.MeterRegistry"), own("Meters")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has("io.micrometer.core.instrument.binder.MeterBinder");
        }
    },

    OBSERVATIONS(List.of("io.micrometer.observation.ObservationRegistry")),

    CONVERSION(List.of(spring("core.convert.ConversionService"))),

    CACHING(List.of(spring("cache.CacheManager")), own("Caches")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has(spring(
                    "cache.annotation.Cacheable",
                    "cache.annotation.CachePut",
                    "cache.annotation.CacheEvict",
                    "cache.annotation.Caching",
                    "cache.annotation.EnableCaching"));
        }
    },

    TRANSACTIONS(
            List.of(spring(
                    "transaction.TransactionManager",
                    "transaction.PlatformTransactionManager",
                    "transaction.support.TransactionOperations",
                    "transaction.support.TransactionTemplate")),
            own("Transactions")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has(
                    Infrastructure.TRANSACTIONAL,
                    "jakarta.transaction.Transactional",
                    "org.springframework.transaction.event.TransactionalEventListener");
        }
    },

    RETRY(List.of(), own("SpringRetry")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has(spring("retry.annotation.Retryable"));
        }
    },

    RESILIENCE(List.of(), own("ResilientMethods")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has(spring("resilience.annotation.Retryable", "resilience.annotation.ConcurrencyLimit"));
        }
    },

    CONVERTERS(
            List.of(),
            boot(
                    "autoconfigure.http.HttpMessageConvertersAutoConfiguration",
                    "http.converter.autoconfigure.HttpMessageConvertersAutoConfiguration")) {
        @Override
        List<Part> needs() {
            return List.of(JSON);
        }
    },

    CODECS(
            List.of(),
            boot(
                    "autoconfigure.http.codec.CodecsAutoConfiguration",
                    "http.codec.autoconfigure.CodecsAutoConfiguration")) {
        @Override
        List<Part> needs() {
            return List.of(JSON);
        }
    },

    SSL(List.of(), boot("autoconfigure.ssl.SslAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.lacks(List.of(boot("ssl.SslBundles")));
        }
    },

    BLOCKING_CLIENTS(
            List.of(
                    "org.springframework.web.client.RestClient$Builder",
                    "org.springframework.boot.web.client.RestTemplateBuilder",
                    "org.springframework.boot.restclient.RestTemplateBuilder"),
            boot(
                    "autoconfigure.http.client.HttpClientAutoConfiguration",
                    "autoconfigure.web.client.RestClientAutoConfiguration",
                    "autoconfigure.web.client.RestTemplateAutoConfiguration",
                    "http.client.autoconfigure.HttpClientAutoConfiguration",
                    "http.client.autoconfigure.imperative.ImperativeHttpClientAutoConfiguration",
                    "restclient.autoconfigure.RestClientAutoConfiguration",
                    "restclient.autoconfigure.RestTemplateAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.lacks(List.of(boot(
                    "http.client.ClientHttpRequestFactoryBuilder",
                    "http.client.ClientHttpRequestFactorySettings",
                    "http.client.HttpClientSettings",
                    "autoconfigure.web.client.RestClientBuilderConfigurer",
                    "restclient.autoconfigure.RestClientBuilderConfigurer")));
        }

        @Override
        List<Part> needs() {
            return List.of(CONVERTERS, SSL);
        }
    },

    REACTIVE_CLIENTS(
            List.of(spring("web.reactive.function.client.WebClient$Builder")),
            boot(
                    "autoconfigure.http.client.reactive.ClientHttpConnectorAutoConfiguration",
                    "autoconfigure.web.reactive.function.client.WebClientAutoConfiguration",
                    "http.client.autoconfigure.HttpClientAutoConfiguration",
                    "http.client.autoconfigure.reactive.ReactiveHttpClientAutoConfiguration",
                    "webclient.autoconfigure.WebClientAutoConfiguration")) {
        @Override
        List<Part> needs() {
            return List.of(CODECS, SSL);
        }
    },

    HTTP_SERVICES(
            List.of(),
            boot(
                    "http.client.autoconfigure.service.HttpServiceClientPropertiesAutoConfiguration",
                    "restclient.autoconfigure.service.HttpServiceClientAutoConfiguration",
                    "webclient.autoconfigure.service.ReactiveHttpServiceClientAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has(spring("web.service.registry.HttpServiceProxyRegistryFactoryBean"));
        }

        @Override
        List<Part> needs() {
            return List.of(BLOCKING_CLIENTS, REACTIVE_CLIENTS);
        }
    },

    FEIGN(List.of(), spring("cloud.openfeign.FeignAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has(spring("cloud.openfeign.FeignClientSpecification"));
        }

        @Override
        List<Part> needs() {
            return List.of(CONVERTERS, PLACEHOLDERS);
        }
    },

    /** Each of these has a condition on the kind of web application. */
    WEB(
            List.of(),
            boot(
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
                    "mustache.autoconfigure.MustacheAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            boolean handles = usage.has(spring(
                    "stereotype.Controller",
                    "web.servlet.function.RouterFunction",
                    "web.reactive.function.server.RouterFunction"));
            boolean filters = usage.has("jakarta.servlet.Filter", "org.springframework.web.server.WebFilter");
            return handles
                    || usage.lacks(List.of("io.moduletest.web.Views"))
                    || (filters && usage.lacks(Infrastructure.WEB_CLIENTS));
        }

        @Override
        List<Part> needs() {
            return List.of(CONVERTERS, CODECS, VALIDATION, WEB_TESTING);
        }
    },

    WEB_TESTING(
            List.of(),
            "io.moduletest.web.ServletTestingAutoConfiguration",
            "io.moduletest.web.SecurityTestingAutoConfiguration",
            "io.moduletest.web.HtmlUnitAutoConfiguration",
            "io.moduletest.web.ReactiveTestingAutoConfiguration"),

    /** Only for a module with its own chain: Boot's default chain is one that no application with a chain has. */
    WEB_SECURITY(
            List.of(),
            boot(
                    "autoconfigure.web.servlet.DispatcherServletAutoConfiguration",
                    "autoconfigure.security.servlet.SecurityAutoConfiguration",
                    "autoconfigure.security.servlet.SecurityFilterAutoConfiguration",
                    "autoconfigure.security.reactive.ReactiveSecurityAutoConfiguration",
                    "webmvc.autoconfigure.DispatcherServletAutoConfiguration",
                    "security.autoconfigure.SecurityAutoConfiguration",
                    "security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration",
                    "security.autoconfigure.web.servlet.SecurityFilterAutoConfiguration",
                    "security.autoconfigure.web.reactive.ReactiveWebSecurityAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has(spring(
                    "security.web.SecurityFilterChain",
                    "security.web.server.SecurityWebFilterChain",
                    "security.config.annotation.web.configuration.EnableWebSecurity",
                    "security.config.annotation.web.reactive.EnableWebFluxSecurity"));
        }

        @Override
        List<Part> needs() {
            return List.of(WEB);
        }
    },

    /** Without a password of the application's, these would make one up and log it for each test. */
    CONFIGURED_USER(
            List.of(),
            boot(
                    "autoconfigure.security.servlet.UserDetailsServiceAutoConfiguration",
                    "autoconfigure.security.reactive.ReactiveUserDetailsServiceAutoConfiguration",
                    "security.autoconfigure.UserDetailsServiceAutoConfiguration",
                    "security.autoconfigure.ReactiveUserDetailsServiceAutoConfiguration")) {
        @Override
        boolean isImplied(Usage usage) {
            return WEB_SECURITY.isImplied(usage) && usage.isSet("spring.security.user.password");
        }
    },

    NO_USERS(List.of(), "io.moduletest.web.ReactiveUsersAutoConfiguration") {
        @Override
        boolean isImplied(Usage usage) {
            return usage.has(spring("security.web.server.SecurityWebFilterChain"))
                    && !usage.asksFor(spring("security.core.userdetails.ReactiveUserDetailsService"));
        }
    };

    private final List<String> types;

    private final List<String> configurations;

    /** Of the configuration classes, those on the class path are used: Boot 4 moved most of them. */
    Part(List<String> types, String... configurations) {
        this.types = types;
        this.configurations = List.of(configurations);
    }

    /** The types that are never mocked. */
    List<String> types() {
        return types;
    }

    List<String> configurations() {
        return configurations;
    }

    /** Whether it is needed although nothing injects one of its types. */
    boolean isImplied(Usage usage) {
        return false;
    }

    List<Part> needs() {
        return List.of();
    }

    private static String[] own(String name) {
        return new String[] {Part.class.getPackageName() + "." + name + "AutoConfiguration"};
    }

    private static String[] boot(String... names) {
        return Arrays.stream(names)
                .map(name -> "org.springframework.boot." + name)
                .toArray(String[]::new);
    }

    private static String[] spring(String... names) {
        return Arrays.stream(names).map(name -> "org.springframework." + name).toArray(String[]::new);
    }
}
