package io.moduletest.integration;

import io.moduletest.time.TimeRules;
import java.util.List;

/** An expression that names a type may go on to call it by reflection. */
final class SpringExpressionIntegration implements TimeRules {

    @Override
    public List<String> hiddenClockReaders() {
        return List.of("org.springframework.expression.TypeLocator");
    }
}
