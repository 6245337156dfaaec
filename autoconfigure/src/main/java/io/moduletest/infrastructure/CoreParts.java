package io.moduletest.infrastructure;

import static io.moduletest.infrastructure.InfrastructurePart.boot;
import static io.moduletest.infrastructure.InfrastructurePart.spring;

import io.moduletest.support.ClassTraits;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.availability.ApplicationAvailabilityBean;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.cache.CacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;

/** The infrastructure that comes from Spring itself, and that any module may use. */
@API(status = API.Status.INTERNAL)
public final class CoreParts implements InfrastructureRules {

    public static final String TRANSACTIONAL = "org.springframework.transaction.annotation.Transactional";

    static final String[] CACHE_OPERATIONS = spring(
            "cache.annotation.Cacheable",
            "cache.annotation.CachePut",
            "cache.annotation.CacheEvict",
            "cache.annotation.Caching");

    public static final InfrastructurePart PLACEHOLDERS = InfrastructurePart.of(
                    boot("autoconfigure.context.PropertyPlaceholderAutoConfiguration"))
            .when(ModuleUsage::hasPlaceholders);

    public static final InfrastructurePart MESSAGES = InfrastructurePart.of(
                    boot("autoconfigure.context.MessageSourceAutoConfiguration"))
            .when(usage -> usage.asksFor(spring(
                            "context.MessageSource",
                            "context.ApplicationContext",
                            "context.ConfigurableApplicationContext"))
                    || usage.has(spring("context.MessageSourceAware", "context.ApplicationContextAware")));

    public static final InfrastructurePart PROXIES = InfrastructurePart.of(
                    boot("autoconfigure.aop.AopAutoConfiguration"))
            .when(usage -> usage.has(spring("aop.Advisor")));

    private static final InfrastructurePart PROPERTIES =
            InfrastructurePart.of(PropertiesBindingAutoConfiguration.class).when(ModuleUsage::bindsProperties);

    private static final InfrastructurePart AVAILABILITY = InfrastructurePart.of(
                    boot("autoconfigure.availability.ApplicationAvailabilityAutoConfiguration"))
            .supplying(boot("availability.ApplicationAvailability"))
            .orElse((type, beans) -> new ApplicationAvailabilityBean());

    private static final InfrastructurePart CONVERSION = InfrastructurePart.of()
            .supplying(spring("core.convert.ConversionService"))
            .orElse((type, beans) -> conversionsOf(beans));

    public static final InfrastructurePart CACHING = InfrastructurePart.of(CachesAutoConfiguration.class)
            .supplying(spring("cache.CacheManager"))
            .when(usage -> usage.has(CACHE_OPERATIONS) || usage.has(spring("cache.annotation.EnableCaching")))
            .orElse((type, beans) -> new ConcurrentMapCacheManager());

    private static final InfrastructurePart TRANSACTIONS = InfrastructurePart.of(TransactionsAutoConfiguration.class)
            .supplying(spring(
                    "transaction.TransactionManager",
                    "transaction.PlatformTransactionManager",
                    "transaction.support.TransactionOperations",
                    "transaction.support.TransactionTemplate"))
            .when(CoreParts::needsTransactions)
            .orElse((type, beans) -> type.getName().endsWith("Manager")
                    ? TransactionsAutoConfiguration.managerOf(beans)
                    : TransactionsAutoConfiguration.templateOf(beans));

    private static final InfrastructurePart RESILIENCE = InfrastructurePart.of(ResilientMethodsAutoConfiguration.class)
            .when(usage ->
                    usage.has(spring("resilience.annotation.Retryable", "resilience.annotation.ConcurrencyLimit")));

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(
                PROPERTIES,
                PLACEHOLDERS,
                MESSAGES,
                AVAILABILITY,
                PROXIES,
                CONVERSION,
                CACHING,
                TRANSACTIONS,
                RESILIENCE);
    }

    @Override
    public @Nullable Class<?> managerInPlaceOf(Class<?> type, ModuleUsage usage) {
        if (type == CacheManager.class) {
            return cacheManagerFor(usage);
        }
        return ClassTraits.has(type, "org.springframework.transaction.PlatformTransactionManager")
                ? ResourcelessTransactionManager.class
                : null;
    }

    /** The class of a cache manager that needs no connection, if the modules' annotations use one. */
    public static @Nullable Class<?> cacheManagerFor(ModuleUsage usage) {
        return usage.has(CACHE_OPERATIONS) ? ConcurrentMapCacheManager.class : null;
    }

    private static Object conversionsOf(ListableBeanFactory beans) {
        ApplicationConversionService conversions = new ApplicationConversionService();
        ApplicationConversionService.addBeans(conversions, beans);
        return conversions;
    }

    /** A transactional test needs only a manager, which a named store has defined already. */
    private static boolean needsTransactions(ModuleUsage usage) {
        return Stream.of(
                        TRANSACTIONAL,
                        "jakarta.transaction.Transactional",
                        "org.springframework.transaction.event.TransactionalEventListener")
                .anyMatch(
                        usage.has(TransactionsAutoConfiguration.class.getName())
                                ? usage::hasBesideProperties
                                : usage::has);
    }
}
