package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.common.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import wiremock.com.fasterxml.jackson.databind.DeserializationFeature;
import wiremock.com.fasterxml.jackson.databind.JsonNode;

/**
 * JSON that a body must contain. An object may have more members than are listed; an array has exactly the listed
 * elements, in order; numbers are compared by value.
 */
final class JsonSubset {

    private final JsonNode expected;

    JsonSubset(String json) {
        this.expected = Json.node(json);
    }

    List<String> differences(String body) {
        JsonNode sent;
        try {
            sent = Json.getObjectMapper()
                    .reader()
                    .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(body);
        } catch (IOException ex) {
            return List.of("body: expected JSON, got '" + RequestText.shorten(body) + "'");
        }
        List<String> differences = new ArrayList<>();
        compare("body", expected, sent, differences);
        return differences;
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
