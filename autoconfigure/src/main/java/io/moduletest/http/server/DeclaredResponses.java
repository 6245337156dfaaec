package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import io.moduletest.settings.BodySettings;
import io.moduletest.settings.ResponseSettings;
import io.moduletest.settings.yaml.SourceLocation;
import java.io.IOException;
import java.net.URLConnection;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;

/** Turns a declared response into WireMock's. */
final class DeclaredResponses {

    static final String TEXT = "text/plain;charset=UTF-8";

    private static final String JSON = "application/json";
    private static final String XML = "application/xml";

    private DeclaredResponses() {}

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
        BodySettings body = settings.body();
        Resource file = settings.bodyFile();
        String declaredType = settings.headers().entrySet().stream()
                .filter(header -> header.getKey().equalsIgnoreCase("Content-Type"))
                .map(header -> String.join(", ", header.getValue()))
                .findFirst()
                .orElse(null);
        String type = null;
        if (body != null) {
            response.withBody(encode(body.text(), declaredType, settings.location()));
            type = body.json() ? JSON : TEXT;
        } else if (file != null) {
            byte[] content;
            try {
                content = file.getContentAsByteArray();
            } catch (IOException ex) {
                throw settings.location().error("Cannot read the body-file " + file.getDescription() + ".", ex);
            }
            response.withBody(content);
            type = typeOf(Objects.requireNonNullElse(file.getFilename(), "").toLowerCase(Locale.ROOT), content);
        }
        if (type != null && declaredType == null) {
            response.withHeader("Content-Type", type);
        }
        return response;
    }

    /** A client decodes by the declared charset, so any other would change the text on its way. */
    private static byte[] encode(String text, @Nullable String contentType, SourceLocation location) {
        String name = BodyCharsets.namedIn(Objects.requireNonNullElse(contentType, ""));
        if (name == null) {
            return text.getBytes(StandardCharsets.UTF_8);
        }

        if (!Charset.isSupported(name) || !Charset.forName(name).newEncoder().canEncode(text)) {
            throw location.error("The body cannot be written in the charset '" + name
                    + "' of its Content-Type. Name another one, or give the bytes in a body-file.");
        }
        return text.getBytes(Charset.forName(name));
    }

    private static String typeOf(String fileName, byte[] content) {
        String type = switch (fileName.substring(fileName.lastIndexOf('.') + 1)) {
            case "json" -> JSON;
            case "xml" -> XML;
            case "csv" -> "text/csv";
            default ->
                Objects.requireNonNullElse(
                        URLConnection.guessContentTypeFromName(fileName), "application/octet-stream");
        };
        String charset =
                type.startsWith("text/") || type.equals(XML) || type.equals(JSON) ? BodyCharsets.of(content) : null;
        // JSON is in UTF-8 unless it says otherwise.
        return charset == null || (type.equals(JSON) && charset.equals("UTF-8")) ? type : type + ";charset=" + charset;
    }
}
