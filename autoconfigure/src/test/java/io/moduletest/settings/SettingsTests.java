package io.moduletest.settings;

import static io.moduletest.settings.Environments.refusalOf;
import static io.moduletest.settings.Environments.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.entry;

import io.moduletest.settings.yaml.JsonWriter;
import io.moduletest.settings.yaml.SourceLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class SettingsTests {

    private final ClassLoader loader = getClass().getClassLoader();

    @Test
    void hasDefaultsForEverything() {
        SliceSettings settings = SliceSettings.of(new StandardEnvironment(), List.of());

        ZoneId zone = ZoneId.systemDefault();
        Instant start = LocalDate.of(2030, 1, 1).atStartOfDay(zone).toInstant();
        assertThat(settings.time())
                .isEqualTo(new TimeSettings(true, start, zone, Duration.ofSeconds(10), 100_000, List.of()));
        assertThat(List.of(settings.verbose(), settings.redirect(), settings.blockUndeclaredHttp()))
                .containsExactly(false, true, true);
        assertThat(settings.services()).isEmpty();
    }

    @Test
    void readsEveryKey() {
        SliceSettings settings =
                SliceSettings.of(Environments.at("classpath:settings/every-key.yml"), List.of("sold-out"));

        assertThat(List.of(settings.verbose(), settings.redirect(), settings.blockUndeclaredHttp()))
                .containsExactly(true, false, false);
        assertThat(settings.time())
                .isEqualTo(new TimeSettings(
                        false,
                        Instant.parse("2031-07-01T10:00:00Z"),
                        ZoneId.of("Europe/Berlin"),
                        Duration.ofSeconds(3),
                        500,
                        List.of("com.acme.shared")));
        assertThat(settings.fakes(loader)).containsExactly(SomeFakes.class);
        assertThat(settings.presetProperties()).containsExactly(entry("shop.backorders", "false"));
        assertThat(settings.mocks()).extracting(MockSettings::preset).containsExactly("sold-out", null);
        ServiceSettings rates = settings.services().get(0);
        assertThat(rates.urlProperties()).containsExactly("rates.url", "rates.backup-url");
        assertThat(rates.url()).hasHost("api.rates.example");
        assertThat(rates.mappings()).containsExactly("classpath:settings");
        assertThat(rates.stubs()).extracting(StubSettings::fromPreset).containsExactly(true, false, false, false);
        StubSettings stub = rates.stubs().get(1);
        assertThat(stub.request())
                .isEqualTo(new RequestSettings(
                        "POST /orders/{id}?day=today",
                        "POST",
                        "/orders/{id}",
                        Map.of("day", List.of("today")),
                        Map.of("X-Key", "k1"),
                        new BodySettings("{\"kind\":\"spot\"}", true)));
        assertThat(stub.times()).isEqualTo(4);
        assertThat(stub.responses().get(0))
                .isEqualTo(new ResponseSettings(
                        503,
                        Map.of("Retry-After", List.of("1")),
                        new BodySettings("{\"rate\":1.080}", true),
                        null,
                        Duration.ofMillis(300),
                        null,
                        new SourceLocation("every-key.yml", 35)));
        assertThat(stub.responses().get(1).bodyFile().getFilename()).isEqualTo("every-key.yml");
        assertThat(stub.responses().get(2).body()).isEqualTo(new BodySettings("done", false));
        assertThat(stub.responses().get(3).fault()).isEqualTo("EMPTY_RESPONSE");
    }

    @ParameterizedTest
    @CsvSource({
        "2030-06-01, 2030-05-31T22:00:00Z",
        "2030-06-01T08:30, 2030-06-01T06:30:00Z",
        "2030-06-01 08:30:15, 2030-06-01T06:30:15Z",
        "2030-06-01T08:30:00Z, 2030-06-01T08:30:00Z",
        "2030-06-01T08:30-04:00, 2030-06-01T12:30:00Z",
        "now,"
    })
    void startsAtALocalTimeAnInstantOrNow(String start, Instant expected) {
        assertThat(settings("module-test.time.start: " + start + "\n---\nmodule-test.time.zone: Europe/Berlin")
                        .time()
                        .start())
                .isEqualTo(expected);
    }

    @Test
    void putsPresetsFirstAndThenLaterDocuments() {
        String yaml = """
                module-test:
                  http.a: { url-property: a, stubs: { request: GET /first } }
                  presets:
                    one.http.a.stubs: { request: GET /one }
                    two.http.a.stubs: { request: GET /two }
                    unused.http.a.stubs: { request: GET /unused }
                ---
                spring.config.activate.on-profile: test
                module-test.http.a.stubs: [{ request: GET /second }, { request: GET /third }]
                ---
                spring.config.activate.on-profile: prod
                module-test.http.a.stubs: { request: GET /prod }
                """;

        assertThat(settings(yaml, "two", "one").services().get(0).stubs())
                .extracting(stub -> stub.request().path())
                .containsExactly("/two", "/one", "/second", "/third", "/first");
    }

    @Test
    void layersProfileFilesImportsAndProperties(@TempDir Path folder) throws IOException {
        Files.writeString(
                folder.resolve("application.yml"), "module-test.time: { zone: UTC, timeout: 1s, max-tasks: 1 }");
        Files.writeString(folder.resolve("application-test.yaml"), """
                spring.config.import: more.properties,extra[.yaml]
                module-test.time: { timeout: 2s, max-tasks: 2 }
                """);
        Files.writeString(folder.resolve("more.properties"), "module-test.time.maxTasks=3");
        Files.writeString(folder.resolve("extra"), "module-test.fixtures.a: { A.b: [] }");

        SliceSettings settings = SliceSettings.of(Environments.at("file:" + folder + "/"), List.of());

        assertThat(settings.time().zone()).isEqualTo(ZoneId.of("UTC"));
        assertThat(settings.time().timeout()).hasSeconds(2);
        assertThat(settings.time().maxTasks()).isEqualTo(3);
        assertThat(JsonWriter.of(settings.fixture("a"))).isEqualTo("{\"A.b\":[]}");
    }

    @Test
    void readsFilesThatBootFindsByAWildcard(@TempDir Path folder) throws IOException {
        Path file = Files.createDirectory(folder.resolve("one")).resolve("application.yml");
        Files.writeString(file, "module-test.presets: {}\nmodule-test.fixtures.a: { zip: 0123 }");

        assertThat(JsonWriter.of(SliceSettings.of(Environments.at("file:" + folder + "/*/"), List.of())
                        .fixture("a")))
                .isEqualTo("{\"zip\":\"0123\"}");
    }

    @Test
    void takesSettingsFromAnyPropertySource() {
        ConfigurableEnvironment environment =
                Environments.of("module-test.http.rates-api: { url-property: a }\nmodule-test.time.zone: UTC");
        environment
                .getPropertySources()
                .addFirst(new SystemEnvironmentPropertySource(
                        "variables",
                        Map.of(
                                "MODULE_TEST_TIME_MAX_TASKS", "7",
                                "MODULETEST_TIME_PACKAGES_0", "a.b",
                                "MODULETEST_HTTP_RATESAPI_PASSTHROUGH", "true",
                                "MODULE_TEST_HOME", "not ours")));
        environment
                .getPropertySources()
                .addFirst(new MapPropertySource(
                        "inline",
                        Map.of("moduleTest.time.zone", "Asia/Tokyo", "module-test.mocks.a.b.Stock[0].call", "count")));
        environment.getPropertySources().addFirst(new PropertySource<Object>("opaque") {
            @Override
            public Object getProperty(String name) {
                return name.equals("module-test.verbose") ? "on" : null;
            }
        });

        SliceSettings settings = SliceSettings.of(environment, List.of());

        assertThat(settings.time().maxTasks()).isEqualTo(7);
        assertThat(settings.time().packages()).containsExactly("a.b");
        assertThat(settings.time().zone()).isEqualTo(ZoneId.of("Asia/Tokyo"));
        assertThat(settings.verbose()).isTrue();
        assertThat(settings.mocks().get(0).type()).isEqualTo("a.b.Stock");
        assertThat(settings.services()).singleElement().satisfies(service -> {
            assertThat(service.name()).isEqualTo("rates-api");
            assertThat(service.passthrough()).isTrue();
        });
    }

    @Test
    void leavesABuildToolsSystemPropertiesAlone() {
        ConfigurableEnvironment environment = new StandardEnvironment();
        String name = StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME;
        Map<String, Object> properties =
                new HashMap<>(Map.of("module-test.version", "1", "module-test.verbose", "true"));
        environment.getPropertySources().replace(name, new MapPropertySource(name, properties));

        assertThat(SliceSettings.of(environment, List.of()).verbose()).isTrue();
        properties.put("module-test.redirct", "false");
        assertThatIllegalStateException()
                .isThrownBy(() -> SliceSettings.of(environment, List.of()))
                .withMessageEndingWith("Did you mean 'redirect'?");
    }

    @Test
    void namesAMistypedProperty() {
        ConfigurableEnvironment environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(new MapPropertySource("p", Map.of("module-test.time.zoen", "UTC")));

        assertThatIllegalStateException()
                .isThrownBy(() -> SliceSettings.of(environment, List.of()))
                .withMessage("Property 'module-test.time.zoen': Unknown key 'zoen' in time. Did you mean 'zone'?");
    }

    @Test
    void resolvesPlaceholdersInSettingsButNotInData() {
        ConfigurableEnvironment environment = Environments.of("""
                host: one.example
                module-test.http.a:
                  url: https://${host}
                  stubs: { request: GET /, body: "${host}" }
                """);
        ServiceSettings before =
                SliceSettings.of(environment, List.of()).services().get(0);
        environment.getPropertySources().addFirst(new MapPropertySource("p", Map.of("host", "two.example")));

        assertThat(before.url()).hasHost("one.example");
        assertThat(before.stubs().get(0).responses().get(0).body().text()).isEqualTo("${host}");
        assertThat(SliceSettings.of(environment, List.of()).services().get(0).url())
                .hasHost("two.example");
    }

    @Test
    void parsesAndChecksAFileOnceForAllEnvironments() {
        SliceSettings first = SliceSettings.of(Environments.at("classpath:settings/every-key.yml"), List.of());
        SliceSettings second = SliceSettings.of(Environments.at("classpath:settings/every-key.yml"), List.of());

        assertThat(second.mocks().get(0)).isSameAs(first.mocks().get(0));
        assertThat(second.services().get(0).stubs())
                .isSameAs(first.services().get(0).stubs());
    }

    @Test
    void flattensPresetPropertiesAndReplacesListsWhole() {
        String yaml = """
                module-test.presets:
                  top.properties: { shop: { tags: [a], zip: 0123, note: null } }
                  below.properties: { shop.tags: [x, y], shop.zip: 1, shop.rate: 10.50 }
                """;

        assertThat(settings(yaml, "top", "below").presetProperties())
                .isEqualTo(Map.of("shop.tags[0]", "a", "shop.zip", "0123", "shop.note", "", "shop.rate", "10.50"));
    }

    @Test
    void refusesAnUnknownPreset() {
        assertThat(refusalOf("module-test.presets.sold-out: {}", "soldout"))
                .isEqualTo("Unknown preset 'soldout': it is not under module-test.presets in application-test.yml."
                        + " Did you mean 'sold-out'?");
    }

    @Test
    void refusesAnUnknownOrUselessFake() {
        assertThatIllegalStateException()
                .isThrownBy(() -> settings("module-test.fakes: SomeFakes").fakes(loader))
                .withMessage("application-test.yml:1: Unknown class 'SomeFakes' in 'fakes'. Did you mean"
                        + " 'io.moduletest.settings.SettingsTests.SomeFakes'?");
        assertThatIllegalStateException()
                .isThrownBy(() -> settings("module-test.fakes: java.util.Date").fakes(loader))
                .withMessageContaining("java.util.Date has no @Bean method");
    }

    static class SomeFakes {
        @Bean
        Runnable job() {
            return () -> {};
        }
    }
}
