package io.moduletest.integration;

import static io.moduletest.infrastructure.InfrastructurePart.boot;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.web.WebParts;
import java.util.List;

/** Renders a controller's views with Mustache. */
final class MustacheIntegration implements InfrastructureRules {

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(boot(
                        "autoconfigure.mustache.MustacheAutoConfiguration",
                        "mustache.autoconfigure.MustacheAutoConfiguration"))
                .joining(WebParts.WEB));
    }
}
