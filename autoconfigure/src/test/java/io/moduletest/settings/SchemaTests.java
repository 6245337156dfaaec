package io.moduletest.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class SchemaTests {

    private static final String SCHEMA_TEXT = text("META-INF/module-test.schema.json");
    private static final JsonNode DEFINITIONS =
            new JsonMapper().readTree(SCHEMA_TEXT).get("definitions");
    private static final Schema SCHEMA =
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(SCHEMA_TEXT);

    private static String text(String path) {
        try {
            return new ClassPathResource(path).getContentAsString(StandardCharsets.UTF_8);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    @Test
    void theSchemaHasTheReadersKeysAndNoOthers() {
        Map<String, Set<String>> inSchema = new HashMap<>();
        DEFINITIONS.properties().stream()
                .filter(definition -> definition.getValue().has("properties"))
                .forEach(definition -> inSchema.put(
                        definition.getKey(),
                        Set.copyOf(definition.getValue().get("properties").propertyNames())));
        Map<String, Set<String>> inReader = new HashMap<>();
        Map.of(
                        "root", SettingsLayer.KEYS,
                        "time", TimeLayer.KEYS,
                        "answer", AnswerSettings.KEYS,
                        "outcome", OutcomeSettings.KEYS,
                        "service", ServiceLayer.KEYS,
                        "stub", StubReader.KEYS,
                        "when", StubReader.WHEN_KEYS,
                        "response", StubReader.STEP_KEYS,
                        "preset", PresetLayer.KEYS)
                .forEach((name, keys) -> inReader.put(name, Set.copyOf(keys.names())));

        assertThat(inSchema).isEqualTo(inReader);
        assertThat(DEFINITIONS.at("/stub/properties/fault/anyOf/0/enum").values())
                .extracting(JsonNode::asString)
                .containsExactlyElementsOf(StubReader.FAULTS.names());
        assertThat(DEFINITIONS.at("/time/properties/mode/anyOf/0/enum").values())
                .extracting(JsonNode::asString)
                .containsExactlyElementsOf(TimeLayer.MODES.names());
        assertThat(DEFINITIONS.at("/named-answer/anyOf/0/enum").values())
                .extracting(JsonNode::asString)
                .containsExactlyElementsOf(OutcomeSettings.ANSWERS.names());
    }

    @Test
    void theFilesWithEveryKeyHaveEveryKeyAndAreValid() {
        List<String> files = List.of(text("settings/every-key.yml"), text("settings/every-key-2.yml"));
        String file = String.join("", files);

        assertThat(files)
                .allSatisfy(one ->
                        assertThat(SCHEMA.validate(one, InputFormat.YAML)).isEmpty());
        assertThat(Environments.settings(files.get(1)))
                .matches(SliceSettings::strictStubs)
                .matches(SliceSettings::mockOptional);
        assertThat(DEFINITIONS.values().stream()
                        .flatMap(definition -> definition.path("properties").propertyNames().stream()))
                .isNotEmpty()
                .allSatisfy(key -> assertThat(file).contains(" " + key + ":"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | { mocks: null, time: { zone: null } }
            true  | { time: { max-tasks: "${limit:5}", timeout: 1h30m, packages: a.b } }
            true  | { mocks: { A: { call: a, args: 1, then: { returns: 2 } } } }
            true  | { http: { a: { url-property: p, stubs: { request: get / } } } }
            true  | { strict-stubs: true, mocks: { A: { call: a, answer: self, then: { answer: mock } } } }
            false | { mocks: { A: { call: a, answer: itself } } }
            false | { mocks: { A: { call: a, answer: null } } }
            false | { mocks: { A: { call: a, answer: self, returns: 1 } } }
            false | { mocks: { A: { call: a, returns: 1, then: { answer: self, throws: B } } } }
            false | { bogus: 1 }
            false | { verbose: maybe }
            false | { time: { timeout: soon } }
            false | { mocks: { A: [{ returns: 1 }] } }
            false | { mocks: { A: [{ call: a, returns: 1, throws: B }] } }
            false | { mocks: { A: [{ call: a, message: m }] } }
            false | { http: { a: { url: a.example } } }
            false | { http: { a: { stubs: [{ request: /x }] } } }
            false | { http: { a: { stubs: [{ request: GET /, then: [{ status: 99 }] }] } } }
            false | { presets: { p: { time: {} } } }
            """)
    void theSchemaAndTheReaderAgree(boolean valid, String section) {
        String file = "module-test: " + section;

        assertThat(SCHEMA.validate(file, InputFormat.YAML).isEmpty()).isEqualTo(valid);
        assertThat(catchThrowable(() -> Environments.settings(file)) == null).isEqualTo(valid);
    }

    @Test
    void theMetadataDescribesEverySettingWithItsTrueDefault() {
        JsonNode properties = new JsonMapper()
                .readTree(text("META-INF/spring-configuration-metadata.json"))
                .get("properties");
        Map<String, Object> defaults = new HashMap<>();
        properties.values().stream()
                .filter(property -> property.has("defaultValue"))
                .forEach(property -> defaults.put(
                        property.get("name").asString(),
                        property.get("defaultValue").asString()));
        ConfigurableEnvironment environment = new StandardEnvironment();
        SliceSettings unset = SliceSettings.of(environment, List.of());
        environment.getPropertySources().addFirst(new MapPropertySource("defaults", defaults));

        assertThat(properties.values())
                .allSatisfy(property ->
                        assertThat(property.get("description").asString()).endsWith("."))
                .extracting(property -> property.get("name").asString())
                .containsExactlyInAnyOrderElementsOf(Stream.concat(
                                SettingsLayer.KEYS.names().stream().filter(key -> !key.equals("time")),
                                TimeLayer.KEYS.names().stream().map(key -> "time." + key))
                        .map(key -> "module-test." + key)
                        .toList());
        assertThat(SliceSettings.of(environment, List.of()))
                .extracting(
                        SliceSettings::time,
                        SliceSettings::verbose,
                        SliceSettings::redirect,
                        SliceSettings::blockUndeclaredHttp,
                        SliceSettings::strictStubs,
                        SliceSettings::mockOptional)
                .containsExactly(
                        unset.time(),
                        unset.verbose(),
                        unset.redirect(),
                        unset.blockUndeclaredHttp(),
                        unset.strictStubs(),
                        unset.mockOptional());
    }
}
