package io.moduletest.integration;

import static io.moduletest.infrastructure.InfrastructurePart.boot;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.web.WebParts;
import java.util.List;

/** Renders a controller's views with FreeMarker. */
final class FreeMarkerIntegration implements InfrastructureRules {

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(boot(
                        "autoconfigure.freemarker.FreeMarkerAutoConfiguration",
                        "freemarker.autoconfigure.FreeMarkerAutoConfiguration"))
                .joining(WebParts.WEB));
    }
}
