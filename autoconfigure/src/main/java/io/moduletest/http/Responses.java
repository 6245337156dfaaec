package io.moduletest.http;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import io.moduletest.settings.Body;
import io.moduletest.settings.ResponseSettings;
import java.io.IOException;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import org.springframework.core.io.Resource;

/** Turns a declared response into WireMock's. */
final class Responses {

    static final String TEXT = "text/plain;charset=UTF-8";

    private static final String JSON = "application/json";

    private Responses() {}

    static ResponseDefinitionBuilder of(ResponseSettings settings) {
        ResponseDefinitionBuilder response = new ResponseDefinitionBuilder().withStatus(settings.status());
        settings.headers().forEach((name, values) -> response.withHeader(name, values.toArray(String[]::new)));
        if (!settings.delay().isZero()) {
            response.withFixedDelay(
                    (int) Math.min(Integer.MAX_VALUE, settings.delay().toMillis()));
        }
        if (settings.fault() != null) {
            response.withFault(Fault.valueOf(settings.fault()));
        }
        Body body = settings.body();
        Resource file = settings.bodyFile();
        String type = null;
        if (body != null) {
            response.withBody(body.text().getBytes(StandardCharsets.UTF_8));
            type = body.json() ? JSON : TEXT;
        } else if (file != null) {
            try {
                response.withBody(file.getContentAsByteArray());
            } catch (IOException ex) {
                throw settings.location().error("Cannot read the body-file " + file.getDescription() + ".", ex);
            }
            type = typeOf(Objects.requireNonNullElse(file.getFilename(), "").toLowerCase(Locale.ROOT));
        }
        if (type != null && settings.headers().keySet().stream().noneMatch("Content-Type"::equalsIgnoreCase)) {
            response.withHeader("Content-Type", type);
        }
        return response;
    }

    private static String typeOf(String fileName) {
        return switch (fileName.substring(fileName.lastIndexOf('.') + 1)) {
            case "json" -> JSON;
            case "xml" -> "application/xml;charset=UTF-8";
            case "csv" -> "text/csv;charset=UTF-8";
            default -> {
                String type = URLConnection.guessContentTypeFromName(fileName);
                if (type == null) {
                    yield "application/octet-stream";
                }
                yield type.startsWith("text/") ? type + ";charset=UTF-8" : type;
            }
        };
    }
}
