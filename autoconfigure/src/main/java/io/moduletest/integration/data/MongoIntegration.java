package io.moduletest.integration.data;

import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.modules.ModuleRules;
import java.util.List;
import org.springframework.util.ClassUtils;

/** MongoDB's connections, and its reactive transactions. */
final class MongoIntegration implements ModuleRules, InfrastructureRules {

    @Override
    public List<String> connections() {
        return List.of(
                "org.springframework.data.mongodb.MongoDatabaseFactory",
                "org.springframework.data.mongodb.ReactiveMongoDatabaseFactory");
    }

    @Override
    public boolean hasReactiveTransactions() {
        return ClassUtils.isPresent("com.mongodb.reactivestreams.client.MongoClient", null);
    }
}
