package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.common.url.PathParams;
import com.github.tomakehurst.wiremock.http.HttpHeader;
import com.github.tomakehurst.wiremock.http.Request;
import com.github.tomakehurst.wiremock.http.RequestPathParamsDecorator;
import io.moduletest.settings.BodySettings;
import io.moduletest.settings.RequestSettings;
import io.moduletest.support.ReportText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compares requests with a stub's {@code request} and {@code when}, and says how they differ. */
final class RequestMatch {

    private final RequestSettings expected;

    private final PathPattern path;

    private final @Nullable JsonSubset json;

    RequestMatch(RequestSettings expected) {
        this.expected = expected;
        this.path = new PathPattern(expected.path());
        BodySettings body = expected.body();
        this.json = body != null && body.json() ? new JsonSubset(body.text()) : null;
    }

    RequestSettings expected() {
        return expected;
    }

    boolean matches(Request request) {
        return matchesMethod(request)
                && matchesPath(request)
                && otherDifferences(request).isEmpty();
    }

    boolean matchesMethod(Request request) {
        return expected.method().equals("ANY")
                || expected.method().equals(request.getMethod().getName());
    }

    boolean matchesPath(Request request) {
        return path.match(pathOf(request)) != null;
    }

    /** What differs besides the method and the path. */
    List<String> otherDifferences(Request request) {
        List<String> differences = new ArrayList<>();
        expected.query().forEach((name, values) -> {
            List<String> sent = parameter(request, name);
            if (!containsAll(sent, values)) {
                List<String> shown = sent.stream().map(PathPattern::unescape).toList();
                differences.add(difference("parameter " + name, values, shown));
            }
        });
        expected.headers().forEach((name, value) -> {
            HttpHeader header = request.header(name);
            List<String> sent = header.isPresent() ? header.values() : List.of();
            if (!sent.contains(value)
                    && !(header.isPresent() && String.join(", ", sent).equals(value))) {
                differences.add(difference(
                        "header " + name,
                        ReportText.maskHeader(name, List.of(value)),
                        ReportText.maskHeader(name, sent)));
            }
        });
        BodySettings body = expected.body();
        if (body != null) {
            String sent = Objects.requireNonNullElse(request.getBodyAsString(), "");
            if (json != null) {
                differences.addAll(json.differences(request));
            } else if (!body.text().equals(sent)) {
                differences.add(difference("body", List.of(body.text()), List.of(sent)));
            }
        }
        return differences;
    }

    Request withPathVariables(Request request) {
        Map<String, String> variables = Objects.requireNonNullElse(path.match(pathOf(request)), Map.of());
        return new RequestPathParamsDecorator(request, null) {
            @Override
            public PathParams getPathParameters() {
                PathParams parameters = new PathParams();
                parameters.putAll(variables);
                return parameters;
            }
        };
    }

    static String pathOf(Request request) {
        String url = request.getUrl();
        int query = url.indexOf('?');
        return query < 0 ? url : url.substring(0, query);
    }

    /** The values of a query parameter, still encoded. */
    private static List<String> parameter(Request request, String name) {
        List<String> values = new ArrayList<>();
        String url = request.getUrl();
        int query = url.indexOf('?');
        for (String pair : query < 0 ? new String[0] : url.substring(query + 1).split("&", -1)) {
            String[] parts = pair.split("=", 2);
            if (means(parts[0], name)) {
                values.add(parts.length > 1 ? parts[1] : "");
            }
        }
        return values;
    }

    private static boolean containsAll(List<String> sent, List<String> values) {
        List<String> left = new ArrayList<>(sent);
        return values.stream()
                .allMatch(value -> left.stream()
                        .filter(candidate -> means(candidate, value))
                        .findFirst()
                        .map(left::remove)
                        .orElse(false));
    }

    /** A plus sign in a query is a space for some clients and itself for others. */
    private static boolean means(String encoded, String text) {
        return PathPattern.unescape(encoded).equals(text)
                || PathPattern.unescape(encoded.replace('+', ' ')).equals(text);
    }

    private static String difference(String what, List<String> expected, List<String> sent) {
        return what + ": expected " + quote(expected)
                + (sent.isEmpty() ? ", but it is missing" : ", got " + quote(sent));
    }

    private static String quote(List<String> values) {
        return "'" + RequestText.shorten(String.join("', '", values)) + "'";
    }
}
