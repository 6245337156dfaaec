package io.moduletest.settings.yaml;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import org.yaml.snakeyaml.error.Mark;

/**
 * A file as Spring Boot's loader gets it in a module test: with the data under {@code module-test} cut out. Boot would
 * flatten that data into properties that nobody reads, again for each set-up, and would stop at 50 levels. Lines keep
 * their numbers, and settings such as {@code module-test.time.zone} remain properties.
 */
final class BootText {

    private static final Set<String> DATA = Set.of("mocks", "fixtures", "presets", "stubs");

    /** As in {@code module-test.http.rates.url-property}. */
    private static final int DEEPEST_SETTING = 4;

    private final StringBuilder text;
    private final StringBuilder kept = new StringBuilder();
    private int copied;
    private boolean whole;

    BootText(String text) {
        this.text = new StringBuilder(text);
    }

    void putSpace(int index) {
        text.setCharAt(index, ' ');
    }

    static boolean isData(List<String> path) {
        return path.size() > DEEPEST_SETTING || path.stream().anyMatch(DATA::contains);
    }

    void cut(Mark start, Mark end) {
        int lines = end.getLine() - start.getLine();
        kept.append(text, copied, start.getIndex())
                .append("\n".repeat(lines))
                .append(" ".repeat(lines > 0 ? end.getColumn() : 1));
        copied = end.getIndex();
    }

    /** Gives up cutting, as the rest of the file needs an anchor from the data. */
    void keepWhole() {
        whole = true;
    }

    boolean isWhole() {
        return whole;
    }

    byte[] bytes() {
        return (whole ? text.toString() : kept + text.substring(copied)).getBytes(StandardCharsets.UTF_8);
    }
}
