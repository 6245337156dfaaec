package io.moduletest.integration;

import static io.moduletest.infrastructure.InfrastructurePart.boot;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.web.WebParts;
import java.util.List;

/** Gson, as Boot configures it. */
final class GsonIntegration implements InfrastructureRules {

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(
                        boot("autoconfigure.gson.GsonAutoConfiguration", "gson.autoconfigure.GsonAutoConfiguration"))
                .supplying("com.google.gson.Gson", "com.google.gson.GsonBuilder")
                .joining(WebParts.CONVERTERS, WebParts.CODECS));
    }
}
