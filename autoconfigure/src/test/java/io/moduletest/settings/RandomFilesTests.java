package io.moduletest.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

class RandomFilesTests {

    private static final List<String> PIECES = List.of(
            "",
            " ",
            "a",
            "Key",
            ".",
            "/",
            "\"",
            "'",
            "\\",
            "\n",
            "\t",
            "\u0001",
            "é",
            "😀",
            "${x}",
            "#",
            ": ",
            "- ",
            "null",
            "NO",
            "true",
            "0123",
            "1.50",
            "~",
            "<<",
            "*",
            "&a",
            "[0]",
            "{",
            "2030-01-01");

    private final JsonMapper mapper = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    @Test
    void anyJsonValueSurvivesAsABody() {
        Random random = new Random(6);
        for (int i = 0; i < 300; i++) {
            Object value = value(random, 4);
            DumperOptions options = new DumperOptions();
            options.setDefaultFlowStyle(i % 2 == 0 ? DumperOptions.FlowStyle.BLOCK : DumperOptions.FlowStyle.FLOW);
            options.setNonPrintableStyle(DumperOptions.NonPrintableStyle.ESCAPE);
            Map<String, Object> stub = new HashMap<>(Map.of("request", "GET /"));
            stub.put("body", value);
            Object file = Map.of("module-test", Map.of("http", Map.of("a", Map.of("stubs", List.of(stub)))));
            String yaml = i % 3 == 0 ? mapper.writeValueAsString(file) : new Yaml(options).dump(file);

            BodySettings body = read(yaml)
                    .get(0)
                    .services()
                    .get(0)
                    .stubs()
                    .get(0)
                    .responses()
                    .get(0)
                    .body();

            assertThat(body.json() ? mapper.readValue(body.text(), Object.class) : body.text())
                    .as(yaml)
                    .isEqualTo(value);
        }
    }

    @Test
    void aMutatedFileGivesAResultOrOneOfOurErrors() throws IOException {
        String original = new ClassPathResource("settings/every-key.yml").getContentAsString(StandardCharsets.UTF_8);
        Random random = new Random(6);
        int refused = 0;
        int rounds = 800;
        for (int i = 0; i < rounds; i++) {
            StringBuilder text = new StringBuilder(original);
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(6), PIECES.get(random.nextInt(PIECES.size())));
            }

            Throwable failure = catchThrowable(() -> read(text.toString()));

            if (failure != null) {
                refused++;
                assertThat(failure)
                        .as(text.toString())
                        .isInstanceOf(IllegalStateException.class)
                        .hasMessageFindingMatch("^random\\.yml:\\d+: ");
            }
        }
        assertThat(refused).isBetween(rounds / 2, rounds - 50);
    }

    /** Through our parser and Boot's, but not through Boot's slow search for files. */
    private static List<SettingsLayer> read(String yaml) {
        Resource file = new ByteArrayResource(yaml.getBytes(StandardCharsets.UTF_8)) {
            @Override
            public String getFilename() {
                return "random.yml";
            }
        };
        ConfigurableEnvironment environment = new StandardEnvironment();
        try {
            new YamlPropertySourceLoader()
                    .load("random", new YamlResource(file))
                    .forEach(environment.getPropertySources()::addFirst);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        SliceSettings.of(environment, List.of());
        return SettingsSources.layersOf(environment);
    }

    private static Object value(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 5 : 9)) {
            case 0 -> null;
            case 1 -> random.nextBoolean();
            case 2 -> random.nextInt();
            case 3 -> BigDecimal.valueOf(random.nextInt(100_000) * 10L - 5000, 1 + random.nextInt(4));
            case 4 -> text(random);
            case 5, 6 -> {
                List<Object> list = new ArrayList<>();
                for (int i = random.nextInt(4); i > 0; i--) {
                    list.add(value(random, depth - 1));
                }
                yield list;
            }
            default -> {
                Map<String, Object> map = new LinkedHashMap<>();
                for (int i = random.nextInt(4); i > 0; i--) {
                    map.put(text(random), value(random, depth - 1));
                }
                yield map;
            }
        };
    }

    private static String text(Random random) {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(4); i > 0; i--) {
            text.append(PIECES.get(random.nextInt(PIECES.size())));
        }
        return text.toString();
    }
}
