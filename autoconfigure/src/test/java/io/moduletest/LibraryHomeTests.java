package io.moduletest;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.support.Integrations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the project knows about a library stands under {@code io.moduletest.integration}, and nowhere else. */
class LibraryHomeTests {

    private static final Path SOURCES = Path.of("src/main/java/io/moduletest");

    /** What the core is built on: the JDK, the standards that Spring's container reads, Spring with what it requires, and the starter's jars. */
    private static final Pattern FOUNDATION = Pattern.compile(
            "io\\.moduletest.*|com\\.acme.*|javax?\\..*|jakarta\\.(annotation|inject|servlet|transaction).*"
                    + "|org\\.springframework\\.(aop|asm|b|beans|boot|cache|context|core|format|http|lang|mock|objenesis|resilience|scheduling|stereotype|test|transaction|util|validation|web)\\b.*"
                    + "|org\\.(aopalliance|apache\\.commons\\.logging|apiguardian|jsoup|jspecify|junit|mockito|opentest4j|yaml)\\b.*"
                    + "|io\\.micrometer\\.observation.*|com\\.github\\.tomakehurst.*|net\\.bytebuddy.*|org\\.springframework\\.?");

    private static final Pattern QUALIFIED =
            Pattern.compile("(?<![\\w.])(?:com|io|jakarta|javax|kotlinx?|net|org|reactor|tools)(?:\\.[a-z]\\w*){2,}");

    private static final Pattern TOKEN = Pattern.compile(
            "(?s)/\\*.*?\\*/|//[^\\n]*|'(?:\\\\.|[^'\\\\])'|(\"\"\".*?\"\"\"|\"(?:\\\\.|[^\"\\\\])*+\"|import [^;]*;)");

    private static List<Path> integrations() throws IOException {
        try (Stream<Path> files = Files.walk(SOURCES.resolve("integration"))) {
            return files.filter(file -> file.toString().endsWith("Integration.java"))
                    .toList();
        }
    }

    /** The imports and strings of a source that name a library: by its package, or by the name of its integration. */
    private static List<String> librariesIn(String source) throws IOException {
        Pattern names = Pattern.compile(integrations().stream()
                .map(file -> file.getFileName().toString().replace("Integration.java", ""))
                .filter(name ->
                        !name.equals("WebFlux")) // It is part of Spring, and has an integration for its use of Reactor.
                .collect(Collectors.joining("|", "(?i)(?<![a-z])(", ")")));
        return TOKEN.matcher(source)
                .results()
                .map(token -> token.group(1))
                .filter(Objects::nonNull)
                .filter(text -> (!text.startsWith("import")
                                && names.matcher(text).find())
                        || QUALIFIED
                                .matcher(text)
                                .results()
                                .anyMatch(name ->
                                        !FOUNDATION.matcher(name.group()).matches()))
                .toList();
    }

    @Test
    void theCoreNamesNoLibrary() throws IOException {
        try (Stream<Path> files = Files.walk(SOURCES)) {
            List<Path> core = files.filter(
                            file -> Files.isRegularFile(file) && !file.startsWith(SOURCES.resolve("integration")))
                    .toList();

            assertThat(core).hasSizeGreaterThan(100);
            for (Path file : core) {
                assertThat(librariesIn(Files.readString(file))).as("%s", file).isEmpty();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import reactor.core.publisher.Mono;",
                "\"org.quartz.impl.StdScheduler\"",
                "spring(\"kafka.core.KafkaTemplate\")"
            })
    void thatRuleFindsALibraryInAnImportOrAString(String source) throws IOException {
        assertThat(librariesIn(source)).hasSize(1);
    }

    @Test
    void everyIntegrationIsListed() throws IOException {
        assertThat(Integrations.of(Object.class))
                .map(integration -> integration.getClass().getSimpleName() + ".java")
                .doesNotHaveDuplicates()
                .containsAll(integrations().stream()
                        .map(file -> file.getFileName().toString())
                        .toList());
    }
}
