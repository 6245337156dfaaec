package io.moduletest.integration.data;

import io.moduletest.infrastructure.CoreParts;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.infrastructure.ModuleUsage;
import io.moduletest.modules.ModuleRules;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Redis's connections. A cache manager on a mock of one gives way to caches in memory. */
final class RedisIntegration implements ModuleRules, InfrastructureRules {

    @Override
    public List<String> connections() {
        return List.of(
                "org.springframework.data.redis.connection.RedisConnectionFactory",
                "org.springframework.data.redis.connection.jedis.JedisConnectionFactory",
                "org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory");
    }

    @Override
    public @Nullable Class<?> managerInPlaceOf(Class<?> type, ModuleUsage usage) {
        return type.getSimpleName().equals("RedisCacheManager") ? CoreParts.cacheManagerFor(usage) : null;
    }
}
