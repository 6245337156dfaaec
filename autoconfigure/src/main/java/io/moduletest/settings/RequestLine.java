package io.moduletest.settings;

import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The {@code request} of a stub, such as {@code GET /rates/{currency}?day=today}. */
record RequestLine(String text, SourceLocation location) {

    private static final List<String> METHODS =
            List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "ANY");

    RequestSettings toSettings(Map<String, String> headers, @Nullable BodySettings body) {
        String[] parts = text.split("\\s+", 2);
        if (parts.length < 2) {
            throw malformed("it needs a method and a path, as in 'GET /orders/{id}'.");
        }
        String method = parts[0].toUpperCase(Locale.ROOT);
        if (!METHODS.contains(method)) {
            throw malformed(
                    ReportText.quote(parts[0]) + " is not an HTTP method." + NameMatcher.suggestion(method, METHODS));
        }
        String target = parts[1];
        if (target.contains("#")) {
            throw malformed("a client never sends what follows '#'. Write %23 for the character itself.");
        }
        int question = target.indexOf('?');
        String path = question < 0 ? target : target.substring(0, question);
        checkPath(path);
        Map<String, List<String>> query = question < 0 ? Map.of() : query(target.substring(question + 1));
        return new RequestSettings(method + " " + target, method, path, query, headers, body);
    }

    private void checkPath(String path) {
        if (!path.startsWith("/")) {
            throw malformed("the path must start with '/'."
                    + (path.contains("://") ? " The origin belongs in the service's 'url'." : ""));
        }
        if (StringUtils.containsWhitespace(path)) {
            throw malformed("the path holds a space. Write %20 for it.");
        }
        String withoutVariables = path.replaceAll("\\{[^{}/]+}", "");
        if (withoutVariables.contains("{") || withoutVariables.contains("}")) {
            throw malformed("braces must hold the name of a variable, as in '/orders/{id}'.");
        }
        decode(path);
    }

    private Map<String, List<String>> query(String query) {
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        for (String parameter : StringUtils.tokenizeToStringArray(query, "&")) {
            String[] pair = parameter.split("=", 2);
            if (pair[0].isEmpty()) {
                throw malformed("a query parameter has no name.");
            }
            parameters
                    .computeIfAbsent(decode(pair[0]), name -> new ArrayList<>())
                    .add(pair.length > 1 ? decode(pair[1]) : "");
        }
        parameters.replaceAll((name, values) -> List.copyOf(values));
        return Collections.unmodifiableMap(parameters);
    }

    private String decode(String encoded) {
        try {
            return URLDecoder.decode(encoded, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException ex) {
            throw malformed("'%' must start an escape such as %20. Write %25 for the character itself.");
        }
    }

    private IllegalStateException malformed(String reason) {
        return location.error("Malformed request " + ReportText.quote(text) + ": " + reason);
    }
}
