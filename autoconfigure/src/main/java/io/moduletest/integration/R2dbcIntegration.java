package io.moduletest.integration;

import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.modules.ModuleRules;
import java.util.List;
import org.springframework.util.ClassUtils;

/** R2DBC's connections, and its reactive transactions. */
final class R2dbcIntegration implements ModuleRules, InfrastructureRules {

    @Override
    public List<String> connections() {
        return List.of("io.r2dbc.spi.ConnectionFactory");
    }

    @Override
    public boolean hasReactiveTransactions() {
        return ClassUtils.isPresent("io.r2dbc.spi.ConnectionFactory", null);
    }
}
