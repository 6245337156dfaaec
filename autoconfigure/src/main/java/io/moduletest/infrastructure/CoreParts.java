package io.moduletest.infrastructure;

import static io.moduletest.infrastructure.Part.boot;
import static io.moduletest.infrastructure.Part.own;
import static io.moduletest.infrastructure.Part.spring;

import java.util.List;

/** The infrastructure that any module may use. */
final class CoreParts {

    static final Part PROPERTIES = Part.of(own("PropertiesBinding")).when(usage -> usage.bindsProperties());

    static final Part PLACEHOLDERS = Part.of(boot("autoconfigure.context.PropertyPlaceholderAutoConfiguration"))
            .when(usage -> usage.hasPlaceholders());

    static final Part MESSAGES = Part.of(boot("autoconfigure.context.MessageSourceAutoConfiguration"))
            .when(usage -> usage.asksFor(spring(
                            "context.MessageSource",
                            "context.ApplicationContext",
                            "context.ConfigurableApplicationContext"))
                    || usage.has(spring("context.MessageSourceAware", "context.ApplicationContextAware")));

    static final Part AVAILABILITY = Part.of(
                    boot("autoconfigure.availability.ApplicationAvailabilityAutoConfiguration"))
            .supplying(boot("availability.ApplicationAvailability"));

    static final Part ASPECTS = Part.of(boot("autoconfigure.aop.AopAutoConfiguration"))
            .when(usage -> usage.has("org.aspectj.lang.annotation.Aspect", "org.springframework.aop.Advisor"));

    static final Part JSON = Part.of(boot(
                    "autoconfigure.jackson.JacksonAutoConfiguration",
                    "autoconfigure.gson.GsonAutoConfiguration",
                    "jackson.autoconfigure.JacksonAutoConfiguration",
                    "jackson2.autoconfigure.Jackson2AutoConfiguration",
                    "gson.autoconfigure.GsonAutoConfiguration"))
            .supplying(
                    "tools.jackson.databind.ObjectMapper",
                    "tools.jackson.databind.json.JsonMapper",
                    "tools.jackson.databind.json.JsonMapper$Builder",
                    "com.fasterxml.jackson.databind.ObjectMapper",
                    "org.springframework.http.converter.json.Jackson2ObjectMapperBuilder",
                    "com.google.gson.Gson",
                    "com.google.gson.GsonBuilder");

    static final Part VALIDATION = Part.of(boot(
                    "autoconfigure.validation.ValidationAutoConfiguration",
                    "validation.autoconfigure.ValidationAutoConfiguration"))
            .supplying(
                    "jakarta.validation.Validator",
                    "jakarta.validation.ValidatorFactory",
                    "org.springframework.validation.Validator",
                    "org.springframework.validation.SmartValidator",
                    "org.springframework.validation.beanvalidation.LocalValidatorFactoryBean")
            .when(usage -> usage.validatesMethods())
            .needing(MESSAGES);

    static final Part METRICS = Part.of(own("Meters"))
            .supplying("io.micrometer.core.instrument.MeterRegistry")
            .when(usage -> usage.has("io.micrometer.core.instrument.binder.MeterBinder"));

    static final Part OBSERVATIONS =
            Part.of(own("Observations")).supplying("io.micrometer.observation.ObservationRegistry");

    static final Part CONVERSION = Part.of().supplying(spring("core.convert.ConversionService"));

    static final Part CACHING = Part.of(own("Caches"))
            .supplying(spring("cache.CacheManager"))
            .when(usage ->
                    usage.has(Infrastructure.CACHE_OPERATIONS) || usage.has(spring("cache.annotation.EnableCaching")));

    static final Part TRANSACTIONS = Part.of(own("Transactions"))
            .supplying(spring(
                    "transaction.TransactionManager",
                    "transaction.PlatformTransactionManager",
                    "transaction.support.TransactionOperations",
                    "transaction.support.TransactionTemplate"))
            .when(usage -> usage.has(
                    Infrastructure.TRANSACTIONAL,
                    "jakarta.transaction.Transactional",
                    "org.springframework.transaction.event.TransactionalEventListener"));

    static final Part REACTIVE_TRANSACTIONS =
            Part.of(own("ReactiveTransactions")).when(usage -> usage.transactsReactively());

    static final Part TRANSACTIONAL_OPERATOR = Part.of().supplying(Usage.REACTIVE_TRANSACTIONS);

    static final Part RETRY =
            Part.of(own("SpringRetry")).when(usage -> usage.has(spring("retry.annotation.Retryable")));

    static final Part RESILIENCE = Part.of(own("ResilientMethods"))
            .when(usage ->
                    usage.has(spring("resilience.annotation.Retryable", "resilience.annotation.ConcurrencyLimit")));

    static final List<Part> ALL = List.of(
            PROPERTIES,
            PLACEHOLDERS,
            MESSAGES,
            AVAILABILITY,
            ASPECTS,
            JSON,
            VALIDATION,
            METRICS,
            OBSERVATIONS,
            CONVERSION,
            CACHING,
            TRANSACTIONS,
            REACTIVE_TRANSACTIONS,
            TRANSACTIONAL_OPERATOR,
            RETRY,
            RESILIENCE);

    private CoreParts() {}
}
