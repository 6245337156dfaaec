package io.moduletest.settings;

import io.moduletest.settings.yaml.SourceLocation;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a stub answers: its {@code request} and {@code when}.
 *
 * @param text the {@code request} line, with the method in upper case
 * @param method in upper case; {@code ANY} matches all
 * @param path starts with a slash and is as written: it may hold {@code {name}}, {@code *}, {@code **} and escapes
 * @param query the parameters that must be there, decoded as a form is; one without {@code =} has the value ""
 * @param body a JSON subset, or exact text
 */
@API(status = API.Status.INTERNAL)
public record RequestSettings(
        String text,
        String method,
        String path,
        Map<String, List<String>> query,
        Map<String, String> headers,
        @Nullable BodySettings body) {

    /** Reads a line such as {@code GET /orders/{id}}. An error names the location. */
    public static RequestSettings parse(String request, SourceLocation location) {
        return new RequestLine(request.strip(), location).toSettings(Map.of(), null);
    }
}
