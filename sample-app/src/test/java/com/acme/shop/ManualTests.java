package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each block of code in the manual is quoted from this application or a consumer project, each link leads somewhere, and
 * each library has its row and its tests.
 */
class ManualTests {

    private static final Path ROOT = Path.of("..");

    private static final Pattern BLOCK =
            Pattern.compile("(?:<!-- quote: (\\S+) -->\\n)?```(java|kotlin|yaml|mermaid)\\n(.*?)```", Pattern.DOTALL);

    private static final Pattern LINK = Pattern.compile("]\\(([^):#]*)(?:#([^)]+))?\\)");

    private static final Pattern ROW_SOURCES = Pattern.compile("<!-- (?:([\\w ]+); )?tests: ([\\w ]+) --> \\|$");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void codeIsQuotedFromWhatRuns(Path page) throws IOException {
        for (Matcher block = BLOCK.matcher(Files.readString(page)); block.find(); ) {
            assertThat(block.group(1))
                    .as("the source of%n%s", block.group(3))
                    .matches("(sample-app|starter/src/it)/.*");
            assertThat(quotes(Files.readString(ROOT.resolve(block.group(1))), block.group(3)))
                    .as("%s holds%n%s", block.group(1), block.group(3))
                    .isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(Path page) throws IOException {
        for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(Files.readAllLines(target).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(line -> line.replaceFirst("#+ ", "")
                                        .toLowerCase(Locale.ROOT)
                                        .replaceAll("[^\\w -]", "")
                                        .replace(' ', '-')))
                        .contains(link.group(2));
            }
        }
    }

    @Test
    void eachLibraryNamesTestsThatExist() throws IOException {
        List<String> tests = new ArrayList<>();
        for (String folder : List.of("autoconfigure/src/test", "starter/src/it")) {
            try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
                files.map(file -> file.getFileName().toString())
                        .filter(name -> name.matches("\\w+Tests\\.(java|kt)"))
                        .forEach(name -> tests.add(name.substring(0, name.indexOf('.'))));
            }
        }

        assertThat(namedByLibraryRows(2)).isNotEmpty().isSubsetOf(tests);
    }

    @Test
    void eachIntegrationHasOneRow() throws IOException {
        Path list = ROOT.resolve("autoconfigure/src/main/resources/io/moduletest/support/integrations.list");

        assertThat(namedByLibraryRows(1))
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(list).stream()
                        .map(name -> name.substring(name.lastIndexOf('.') + 1))
                        .toList());
    }

    /** The names in one group of {@link #ROW_SOURCES}, over all rows of the table but its headings. */
    private static List<String> namedByLibraryRows(int group) throws IOException {
        List<String> names = new ArrayList<>();
        for (String row : Files.readAllLines(ROOT.resolve("docs/libraries.md"))) {
            if (row.matches("\\| (?!Library |\\*\\*).*")) {
                Matcher sources = ROW_SOURCES.matcher(row);
                assertThat(sources.find())
                        .as("a comment with the tests ends%n%s", row)
                        .isTrue();
                if (sources.group(group) != null) {
                    names.addAll(List.of(sources.group(group).split(" ")));
                }
            }
        }
        return names;
    }

    @Test
    void aQuoteMaySkipAheadButNotDiffer() {
        String file = "a:\n  b: 1\n  c: 2\n  d: 3\n";

        assertThat(quotes(file, "b: 1\n# ...\nd: 3\n")).isTrue();
        assertThat(List.of("b: 1\nd: 3\n", "d: 3\n# ...\nb: 1\n", "b: 1\n  c: 2\n", "b: 2\n"))
                .noneMatch(quote -> quotes(file, quote));
    }

    /** Whether the quote's parts, between lines of dots, are in the file in order, each at any one indentation. */
    private static boolean quotes(String file, String quote) {
        List<String> lines = file.lines().toList();
        int next = 0;
        for (String part : quote.split("(?m)^ *(//|#) \\.\\.\\.\\n", -1)) {
            int size = (int) part.lines().count();
            while (next + size <= lines.size()
                    && !outdent(lines.subList(next, next + size))
                            .equals(outdent(part.lines().toList()))) {
                next++;
            }
            next += size;
        }
        return next <= lines.size();
    }

    private static String outdent(List<String> lines) {
        return String.join("\n", lines).stripIndent();
    }
}
