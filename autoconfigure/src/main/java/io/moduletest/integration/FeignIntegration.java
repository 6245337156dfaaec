package io.moduletest.integration;

import static io.moduletest.infrastructure.InfrastructurePart.spring;

import io.moduletest.infrastructure.CoreParts;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.web.WebParts;
import java.util.List;

/** Lets the clients of a module's {@code @EnableFeignClients} work. */
final class FeignIntegration implements InfrastructureRules {

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(spring("cloud.openfeign.FeignAutoConfiguration"))
                .when(usage -> usage.has(spring("cloud.openfeign.FeignClientSpecification")))
                .needing(WebParts.CONVERTERS, CoreParts.PLACEHOLDERS));
    }
}
