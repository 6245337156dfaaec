package io.moduletest.settings.yaml;

import io.moduletest.support.ReportText;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Words SnakeYAML's syntax errors with the file, the line and the likely fix. */
final class YamlErrors {

    private YamlErrors() {}

    static IllegalStateException of(MarkedYAMLException failure, String file, String text) {
        Mark problem = failure.getProblemMark() != null ? failure.getProblemMark() : failure.getContextMark();
        Mark context = failure.getContextMark() != null ? failure.getContextMark() : problem;
        String what = String.valueOf(failure.getProblem());
        String during = String.valueOf(failure.getContext());
        // The scanner misses a colon or a closing quote only further down.
        boolean late = during.contains("simple key") || (during.contains("quoted") && what.contains("unexpected"));
        Mark mark = late ? context : problem;
        SourceLocation at = new SourceLocation(file, mark.getLine() + 1);
        String line = lineAt(text, mark.getIndex());
        if (what.contains("(TAB)")
                || line.substring(0, line.length() - line.stripLeading().length())
                        .contains("\t")) {
            return at.error("YAML does not allow a tab here. Indent with spaces.");
        }
        String from = context.getLine() != mark.getLine() ? " from line " + (context.getLine() + 1) : "";
        String where = failure.getContext() != null ? ", " + during + from : "";
        return at.error("Invalid YAML at column " + (mark.getColumn() + 1) + ": " + what + where + "."
                + hint(what, during, line) + (line.isBlank() ? "" : "\n  " + ReportText.quote(line.strip())));
    }

    private static String hint(String what, String during, String line) {
        if (line.indexOf('\u00A0') >= 0) {
            return " The line holds a no-break space (U+00A0): replace it with a plain one.";
        }
        if (during.contains("alias")) {
            return " Write the wildcard in quotes: \"*\".";
        }
        if (during.contains("flow")) {
            return " Inside { } or [ ], put quotes around a value that holds any of { } [ ] , ? or ': '.";
        }
        if (what.contains("mapping values")) {
            return " Check the indentation, and put quotes around a value that holds ': '.";
        }
        return during.contains("block") ? " Check the indentation." : "";
    }

    private static String lineAt(String text, int index) {
        int start = Math.max(text.lastIndexOf('\n', index - 1), text.lastIndexOf('\r', index - 1)) + 1;
        return text.substring(start).lines().findFirst().orElse("");
    }
}
