package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.http.Request;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import wiremock.com.fasterxml.jackson.databind.DeserializationFeature;
import wiremock.com.fasterxml.jackson.databind.JsonNode;
import wiremock.com.fasterxml.jackson.databind.ObjectMapper;
import wiremock.com.fasterxml.jackson.databind.ObjectReader;
import wiremock.com.fasterxml.jackson.databind.node.ArrayNode;
import wiremock.com.fasterxml.jackson.databind.node.JsonNodeFactory;
import wiremock.com.fasterxml.jackson.databind.node.MissingNode;
import wiremock.com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * JSON that a body must contain. An object may have more members than are listed; an array has exactly the listed
 * elements, in order; numbers are compared by value. An object also matches the fields of a form.
 */
final class JsonSubset {

    /** WireMock's own reader also takes comments and single quotes. */
    private static final ObjectReader STRICT = new ObjectMapper()
            .reader()
            .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private final JsonNode expected;

    JsonSubset(String json) {
        this.expected = parse(json);
    }

    List<String> differences(Request request) {
        String body = Objects.requireNonNullElse(request.getBodyAsString(), "");
        JsonNode sent = parse(body);
        // Some clients label any body as a form, so JSON comes first.
        Map<String, List<String>> fields = expected.isObject() && !sent.isObject() ? FormFields.of(request) : null;
        if (fields != null) {
            sent = asExpected(fields);
        } else if (sent.isMissingNode()) {
            return List.of("body: expected JSON, got '" + RequestText.shorten(body) + "'");
        }
        List<String> differences = new ArrayList<>();
        compare("body", expected, sent, differences);
        return differences;
    }

    /** A missing node for what is not JSON. */
    private static JsonNode parse(String text) {
        try {
            return STRICT.readTree(text);
        } catch (IOException ex) {
            return MissingNode.getInstance();
        }
    }

    /** A field is only text, so the expected member says how to read it. A list is a field that is repeated. */
    private JsonNode asExpected(Map<String, List<String>> fields) {
        ObjectNode form = JsonNodeFactory.instance.objectNode();
        fields.forEach((name, values) -> {
            JsonNode member = expected.path(name);
            JsonNode first = read(values.get(0), member);
            if (values.size() == 1 && (!member.isArray() || first.isArray())) {
                form.set(name, first);
            } else {
                ArrayNode repeated = form.putArray(name);
                values.forEach(value -> repeated.add(read(value, member.path(repeated.size()))));
            }
        });
        return form;
    }

    private static JsonNode read(String text, JsonNode expected) {
        JsonNode value = expected.isTextual() ? MissingNode.getInstance() : parse(text);
        return value.isMissingNode() ? JsonNodeFactory.instance.textNode(text) : value;
    }

    private static void compare(String place, JsonNode expected, JsonNode sent, List<String> differences) {
        if (expected.isObject() && sent.isObject()) {
            expected.properties()
                    .forEach(member -> compare(
                            place + "." + member.getKey(), member.getValue(), sent.path(member.getKey()), differences));
        } else if (expected.isArray() && sent.isArray() && expected.size() == sent.size()) {
            for (int i = 0; i < expected.size(); i++) {
                compare(place + "[" + i + "]", expected.get(i), sent.get(i), differences);
            }
        } else if (!sameValue(expected, sent)) {
            differences.add(place + ": expected " + RequestText.shorten(expected.toString())
                    + (sent.isMissingNode() ? ", but it is missing" : ", got " + RequestText.shorten(sent.toString())));
        }
    }

    private static boolean sameValue(JsonNode expected, JsonNode sent) {
        if (expected.isNumber() && sent.isNumber()) {
            return expected.decimalValue().compareTo(sent.decimalValue()) == 0;
        }
        return expected.equals(sent);
    }
}
