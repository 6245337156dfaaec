package io.moduletest.settings;

import static io.moduletest.settings.Environments.refusalOf;
import static io.moduletest.settings.Environments.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.settings.yaml.JsonWriter;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlText;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.io.DefaultResourceLoader;

class FileFormsTests {

    private static final String CLEAN = """
            module-test:
              time:
                zone: UTC
              http:
                rates:
                  url-property: [rates.url]
                  stubs:
                    - request: GET /rates
                      body: |
                        Grüße 😀
                        zwei
            """;

    private static String summaryOf(ConfigurableEnvironment environment) {
        SliceSettings settings = SliceSettings.of(environment, List.of());
        ServiceSettings service = settings.services().get(0);
        StubSettings stub = service.stubs().get(0);
        return String.join(
                "|",
                settings.time().zone().getId(),
                service.name() + service.urlProperties(),
                stub.request().text(),
                stub.responses().get(0).body().text());
    }

    private static void assertReadsAsTheCleanFile(byte[] file) {
        assertThat(summaryOf(Environments.of(file))).isEqualTo("UTC|rates[rates.url]|GET /rates|Grüße 😀\nzwei\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsEveryUnicodeEncodingWithAndWithoutAMark(Charset charset) {
        assertReadsAsTheCleanFile(CLEAN.getBytes(charset));
        assertReadsAsTheCleanFile(("\uFEFF" + CLEAN).getBytes(charset));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\r"})
    void readsOtherLineEndings(String ending) {
        assertReadsAsTheCleanFile(CLEAN.replace("\n", ending).getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void readsRelaxedDottedAndScatteredKeys() {
        assertReadsAsTheCleanFile("""
                ---
                # Nothing here.
                ---
                module-test.time.zone: UTC  # a comment
                moduleTest:
                  mocks:
                  presets: {}
                  time:
                  http:
                    rates.urlProperty: rates.url
                    rates:
                      stubs: { request: get   /rates, body: "Grüße 😀\\nzwei\\n" }
                ...
                """.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void resolvesAnchorsAndMergeKeys() {
        ConfigurableEnvironment environment = Environments.of("""
                defaults: &outer { a: 1, b: 1 }
                module-test:
                  fixtures:
                    inner: &inner { b: 2, c: 2 }
                    merged: { c: 3, <<: [*inner, *outer], a: 4 }
                copy: *inner
                """);

        assertThat(JsonWriter.of(SliceSettings.of(environment, List.of()).fixture("merged")))
                .isEqualTo("{\"c\":3,\"b\":2,\"a\":4}");
        assertThat(environment.getProperty("copy.c")).isEqualTo("2");
    }

    @Test
    void keepsValuesAsWritten() {
        YamlNode value = settings("""
                module-test.fixtures.a:
                  { Key.With/Dots: [null, "", [], {}], p: "${x}", zip: 0123, c: NO, price: 10.50, s: !!str 1, t: 12:30 }
                """).fixture("a");

        assertThat(JsonWriter.of(value)).isEqualTo("""
                {"Key.With/Dots":[null,"",[],{}],"p":"${x}","zip":"0123","c":"NO","price":10.50,"s":"1","t":"12:30"}""");
    }

    @Test
    void leavesTheRestOfTheFileToBoot() {
        ConfigurableEnvironment environment = Environments.of("""
                module-test:
                  mocks:
                    A:
                    - call: a
                  time.zone: UTC
                  presets: {a: {
                    mocks: {}}}
                codes: { 1: one, "1": uno }
                blob: !!binary aGk=
                shop.name: Café
                """);

        assertThat(environment.getProperty("shop.name")).isEqualTo("Café");
        assertThat(environment.getProperty("codes.1")).isEqualTo("uno");
        assertThat(environment.getProperty("module-test.time.zone")).isEqualTo("UTC");
        assertThat(environment.getProperty("module-test.mocks.A[0].call")).isNull();
    }

    @Test
    void staysValidForBootsOwnLoader() {
        ConfigurableEnvironment plain =
                Environments.at("classpath:settings/every-key.yml", new DefaultResourceLoader());

        assertThat(plain.getProperty("module-test.mocks.Inventory[0].call")).isEqualTo("reserve");
    }

    @Test
    void acceptsOneHundredLevelsAndNoMore() {
        IntFunction<String> nested = levels -> "module-test.fixtures.a: " + "[".repeat(levels) + "]".repeat(levels);

        assertThat(JsonWriter.of(settings(nested.apply(99)).fixture("a"))).hasSize(198);
        assertThat(refusalOf(nested.apply(100))).contains(":1: ", "limit of 100 levels");
        assertThat(refusalOf("a: " + "[".repeat(1_000_000))).contains("limit of 100 levels");
    }

    @Test
    void countsTheLevelsThatAliasesAdd() {
        String yaml = "a: &a " + "[".repeat(60) + "]".repeat(60) + "\nb: " + "[".repeat(60) + "*a" + "]".repeat(60);

        assertThat(refusalOf(yaml)).contains(":2: ", "limit of 100 levels");
    }

    @Test
    void refusesAnAliasBomb() {
        StringBuilder yaml = new StringBuilder("a0: &a0 [x, x, x, x, x, x, x, x, x]\n");
        for (int i = 1; i < 30; i++) {
            yaml.append("a%d: &a%d [%s]\n".formatted(i, i, ("*a" + (i - 1) + ", ").repeat(9)));
        }

        assertThat(refusalOf(yaml.toString())).contains(":7: ", "one million nodes");
    }

    @Test
    void refusesAMillionNodesThatAreWrittenOut() {
        assertThat(refusalOf("a: [" + "1,".repeat(1_000_000) + "]")).contains(":1: ", "one million nodes");
    }

    @Test
    void refusesABombOfFewButLongValues() {
        assertThat(refusalOf("a: &a " + "x".repeat(100_000) + "\nb: [" + "*a, ".repeat(1000) + "]"))
                .contains(":2: ", "30 million characters");
    }

    @Test
    void acceptsTenMegabytesAndNoMore() {
        String start = "module-test.fixtures.a.b: [";
        String file = start + "x".repeat(YamlText.MOST_BYTES - start.length() - 1) + "]";

        assertThat(JsonWriter.of(settings(file).fixture("a.b"))).hasSize(YamlText.MOST_BYTES - start.length() + 3);
        assertThat(refusalOf(file + "\n"))
                .startsWith("application-test.yml: The file is larger than the limit of 10 MB");
    }
}
