package io.moduletest.integration.htmlunit;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.web.WebParts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives a test of controllers a browser. */
final class HtmlUnitIntegration implements InfrastructureRules {

    private static final String BROWSER = "org.htmlunit.WebClient";

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(HtmlUnitAutoConfiguration.class)
                .when(usage -> WebParts.hasFilters(usage) && usage.lacks(List.of(BROWSER)))
                .needing(WebParts.WEB)
                .joining(WebParts.WEB));
    }

    @Override
    public @Nullable String adviceFor(Class<?> type) {
        return type.getName().equals(BROWSER) ? WebParts.NEEDS_CONTROLLER : null;
    }
}
