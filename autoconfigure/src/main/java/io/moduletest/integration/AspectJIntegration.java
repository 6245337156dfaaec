package io.moduletest.integration;

import io.moduletest.infrastructure.CoreParts;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import java.util.List;

/** Applies the modules' aspects. */
final class AspectJIntegration implements InfrastructureRules {

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of()
                .when(usage -> usage.has("org.aspectj.lang.annotation.Aspect"))
                .needing(CoreParts.PROXIES));
    }
}
