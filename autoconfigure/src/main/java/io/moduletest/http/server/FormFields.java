package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.http.HttpHeader;
import com.github.tomakehurst.wiremock.http.Request;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the fields of a form, whether it is URL-encoded or multipart. */
final class FormFields {

    private FormFields() {}

    /** The values of each name, in the order in which they were sent. Null for a request that is no form. */
    static @Nullable Map<String, List<String>> of(Request request) {
        String type = Objects.requireNonNullElse(request.getHeader("Content-Type"), "");
        Map<String, List<String>> fields = new LinkedHashMap<>();
        if (request.isMultipart()) {
            for (Request.Part part : Objects.requireNonNullElse(request.getParts(), List.<Request.Part>of())) {
                HttpHeader partType = part.getHeader("Content-Type");
                Charset charset = charsetOf(partType != null && partType.isPresent() ? partType.firstValue() : "");
                byte[] content = Objects.requireNonNullElse(part.getBody().asBytes(), new byte[0]);
                fields.computeIfAbsent(Objects.requireNonNullElse(part.getName(), ""), name -> new ArrayList<>())
                        .add(new String(content, charset));
            }
        } else if (type.toLowerCase(Locale.ROOT).startsWith("application/x-www-form-urlencoded")) {
            Charset charset = charsetOf(type);
            for (String pair : new String(request.getBody(), charset).split("&", -1)) {
                String[] parts = pair.replace('+', ' ').split("=", 2);
                fields.computeIfAbsent(PathPattern.unescape(parts[0], charset), name -> new ArrayList<>())
                        .add(parts.length > 1 ? PathPattern.unescape(parts[1], charset) : "");
            }
        } else {
            return null;
        }
        return fields;
    }

    private static Charset charsetOf(String contentType) {
        String name = BodyCharsets.namedIn(contentType);
        return name != null && Charset.isSupported(name) ? Charset.forName(name) : StandardCharsets.UTF_8;
    }
}
