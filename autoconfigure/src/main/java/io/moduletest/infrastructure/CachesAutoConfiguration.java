package io.moduletest.infrastructure;

import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Caches in memory. Caching is switched on, since its {@code @EnableCaching} is seldom in the module that uses it. */
@Configuration(proxyBeanMethods = false)
@EnableCaching
final class CachesAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean(CacheManager.class)
    ConcurrentMapCacheManager cacheManager() {
        return new ConcurrentMapCacheManager();
    }
}
