package io.moduletest.support;

import java.util.List;
import org.apiguardian.api.API;

/** Puts users' text into a message or a report: on one line, cut to a length, and without credentials. */
@API(status = API.Status.INTERNAL)
public final class ReportText {

    private static final int MOST_QUOTED = 120;

    private static final String MASK = "****";

    private static final String SECRET_HEADER = "(?:proxy-)?authorization|(?:set-)?cookie";

    /** A header, as headers and maps print it, or a scheme. The groups are what stays of the match. */
    private static final String SECRET = "(?i)((?:" + SECRET_HEADER + ")\"?[:=] ?)(?:\"[^\"]*\"|\\[[^]]*]|[^,}]*)"
            + "|(\\bBearer |\\bBasic (?=\\S{12}))\\S+";

    private ReportText() {}

    /** Escapes line breaks and other control characters, and says how much it has cut off. */
    public static String shorten(String text, int length) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().limit(length).forEach(c -> {
            if (c == '\n') {
                shown.append("\\n");
            } else if (c == '\r') {
                shown.append("\\r");
            } else if (Character.isISOControl(c)) {
                shown.append("\\u%04x".formatted(c));
            } else {
                shown.appendCodePoint(c);
            }
        });
        int rest = text.codePointCount(0, text.length()) - length;
        return rest > 0 ? shown + "... (" + rest + " more characters)" : shown.toString();
    }

    public static String quote(String text) {
        return "'" + shorten(text, MOST_QUOTED) + "'";
    }

    /** Hides the credentials in what an object prints. */
    public static String mask(String text) {
        return text.replaceAll(SECRET, "$1$2" + MASK);
    }

    public static List<String> maskHeader(String name, List<String> values) {
        return name.matches("(?i)" + SECRET_HEADER) && !values.isEmpty() ? List.of(MASK) : values;
    }

    public static String maskUrl(String url) {
        return url.replaceFirst("//[^/?#]*@", "//" + MASK + "@");
    }
}
