package io.moduletest.settings;

import io.moduletest.settings.yaml.JsonWriter;
import io.moduletest.settings.yaml.SectionKeys;
import io.moduletest.settings.yaml.SettingsSection;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.support.ReportText;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;

/** Reads and checks one entry of a service's {@code stubs}. */
final class StubReader {

    static final SectionKeys KEYS = new SectionKeys(
            "a stub", "request", "when", "status", "headers", "body", "body-file", "delay", "fault", "then", "times");
    static final SectionKeys STEP_KEYS =
            new SectionKeys("a step of 'then'", "status", "headers", "body", "body-file", "delay", "fault");
    static final SectionKeys WHEN_KEYS = new SectionKeys("'when'", "headers", "body");
    static final SectionKeys FAULTS = new SectionKeys(
            "fault",
            "connection-reset-by-peer",
            "empty-response",
            "malformed-response-chunk",
            "random-data-then-close");

    static final String WHERE_FILES_ARE =
            " A location is on the class path (src/test/resources) unless it starts with 'file:'.";

    private static final Pattern NOT_IN_URL = Pattern.compile("[^-\\w.~:/?#\\[\\]@!$&'()*+,;=%]+|%(?!\\p{XDigit}{2})");
    private static final Pattern HEADER_NAME = Pattern.compile("[-!#$%&'*+.^_`|~0-9A-Za-z]+");

    private StubReader() {}

    static StubSettings read(SettingsSection stub, boolean fromPreset) {
        String line = stub.text("request");
        if (line == null) {
            throw stub.location().error("The stub has no 'request'. Add one such as 'request: GET /orders/{id}'.");
        }
        SettingsSection when = stub.section("when", WHEN_KEYS);
        Map<String, String> headers = new LinkedHashMap<>();
        headers(when, false).forEach((name, values) -> {
            if (values.size() != 1) {
                throw when.location("headers").error("Under 'when', the header '" + name + "' takes a single value.");
            }
            headers.put(name, values.get(0));
        });
        RequestSettings request = new RequestLine(line, stub.location("request"))
                .toSettings(Collections.unmodifiableMap(headers), body(when));
        List<ResponseSettings> responses = new ArrayList<>();
        responses.add(response(stub));
        for (YamlNode step : stub.node("then").asList()) {
            responses.add(response(stub.section(step, STEP_KEYS)));
        }
        return new StubSettings(
                request,
                List.copyOf(responses),
                stub.integer("times", 0, Integer.MAX_VALUE),
                fromPreset,
                stub.location());
    }

    /** Even asking whether a remote resource exists would open a connection. */
    static Resource localResource(String location, SourceLocation at) {
        if (location.matches("(?i)(jar:)?(https?|ftp):.*")) {
            throw at.error(ReportText.quote(location) + " is not a local file." + WHERE_FILES_ARE);
        }
        return new DefaultResourceLoader().getResource(location);
    }

    private static ResponseSettings response(SettingsSection response) {
        int status = Objects.requireNonNullElse(response.integer("status", 200, 599), 200);
        BodySettings body = body(response);
        Resource file = bodyFile(response);
        String fault = response.choice("fault", FAULTS);
        if (body != null && file != null) {
            throw response.location("body-file").error("A response has either 'body' or 'body-file', not both.");
        }
        boolean hasContent = file != null || (body != null && !body.text().isEmpty());
        if (hasContent && (status == 204 || status == 304)) {
            throw response.location("status")
                    .error("A response with status " + status + " cannot have a body. Remove one of the two.");
        }
        if (fault != null && (body != null || file != null || response.has("status") || response.has("headers"))) {
            throw response.location("fault")
                    .error("A 'fault' takes the place of the response, so it has no status, headers or body."
                            + " Put the response to a later request under 'then'.");
        }
        return new ResponseSettings(
                status,
                headers(response, true),
                body,
                file,
                Objects.requireNonNullElse(response.duration("delay"), Duration.ZERO),
                fault == null ? null : fault.toUpperCase(Locale.ROOT).replace('-', '_'),
                response.location());
    }

    private static @Nullable BodySettings body(SettingsSection section) {
        YamlNode body = section.node("body");
        if (body.isAbsent()) {
            return null;
        }
        return body instanceof Scalar scalar && scalar.kind() == YamlNode.Kind.TEXT
                ? new BodySettings(scalar.text(), false)
                : new BodySettings(JsonWriter.of(body), true);
    }

    private static @Nullable Resource bodyFile(SettingsSection response) {
        String location = response.text("body-file");
        if (location == null) {
            return null;
        }
        SourceLocation at = response.location("body-file");
        Resource file = localResource(location, at);
        if (!file.isReadable()) {
            throw at.error("The body-file " + ReportText.quote(location)
                    + (file.exists() ? " is not a readable file." : " does not exist.") + WHERE_FILES_ARE);
        }
        return file;
    }

    private static Map<String, List<String>> headers(SettingsSection section, boolean toSend) {
        Map<String, List<String>> headers = new LinkedHashMap<>();
        Map<String, SourceLocation> seen = new HashMap<>();
        for (YamlNode.Entry header : SettingsSection.entriesOf(section.node("headers"), "'Name: value' headers")) {
            if (!HEADER_NAME.matcher(header.key()).matches()) {
                throw header.location().error(ReportText.quote(header.key()) + " is not a valid name for a header.");
            }
            SourceLocation earlier = seen.put(header.key().toLowerCase(Locale.ROOT), header.location());
            if (earlier != null) {
                throw SettingsSection.duplicate(header.key(), header.location(), earlier);
            }
            List<String> values = new ArrayList<>();
            for (YamlNode value : header.value().asList()) {
                String text = headerValue(header.key(), value);
                values.add(toSend ? sendable(header.key(), text, value.location()) : text);
            }
            if (values.isEmpty()) {
                throw header.location()
                        .error("The header '" + header.key() + "' has no value. Write \"\" for an empty one.");
            }
            headers.put(header.key(), List.copyOf(values));
        }
        return Collections.unmodifiableMap(headers);
    }

    private static String headerValue(String name, YamlNode value) {
        if (!(value instanceof Scalar scalar) || scalar.text().chars().anyMatch(c -> c < ' ' && c != '\t')) {
            throw value.location().error("The header '" + name + "' must be one line of text.");
        }
        return scalar.text();
    }

    /** A header is sent in ISO-8859-1, and the server would put something else in place of any other character. */
    private static String sendable(String name, String text, SourceLocation at) {
        if (name.equalsIgnoreCase("Location")) {
            return NOT_IN_URL
                    .matcher(text.strip())
                    .replaceAll(part -> HexFormat.of()
                            .withPrefix("%")
                            .withUpperCase()
                            .formatHex(part.group().getBytes(StandardCharsets.UTF_8)));
        }
        OptionalInt foreign =
                text.codePoints().filter(c -> c > 0xFF || c == 0x7F).findFirst();
        if (foreign.isPresent()) {
            throw at.error(
                    "The header '%s' cannot be sent: HTTP has no way to write %s (U+%04X) in it. Encode the value as the real service does, for example with percent signs."
                            .formatted(
                                    name,
                                    ReportText.quote(Character.toString(foreign.getAsInt())),
                                    foreign.getAsInt()));
        }
        return text;
    }
}
