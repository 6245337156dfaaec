package io.moduletest.http.server;

import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A stub's path. {@code {name}} and {@code *} match within a segment, and {@code **} any number of segments. Both sides
 * are compared without their percent-encoding, but an encoded slash does not separate segments.
 */
final class PathPattern {

    private static final Pattern WILDCARD = Pattern.compile("/\\*\\*(?=/|$)|\\*\\*|\\*|\\{([^/{}]*)}");

    /** A noncharacter that stands for an encoded slash. */
    private static final char SLASH = '\uFFFF';

    private final Pattern pattern;

    private final List<String> variables = new ArrayList<>();

    PathPattern(String path) {
        StringBuilder regex = new StringBuilder();
        Matcher wildcard = WILDCARD.matcher(path);
        int end = 0;
        while (wildcard.find()) {
            regex.append(Pattern.quote(decode(path.substring(end, wildcard.start()))));
            regex.append(
                    switch (wildcard.group()) {
                        case "/**" -> "(?:/.*)?";
                        case "**" -> ".*";
                        case "*" -> "[^/]*";
                        default -> {
                            variables.add(wildcard.group(1));
                            yield "([^/]+)";
                        }
                    });
            end = wildcard.end();
        }
        regex.append(Pattern.quote(decode(path.substring(end))));
        pattern = Pattern.compile(regex.toString(), Pattern.DOTALL);
    }

    /** The decoded variables of a path as it was sent, or null if it does not match. */
    @Nullable
    Map<String, String> match(String path) {
        Matcher matcher = pattern.matcher(decode(path));
        if (!matcher.matches()) {
            return null;
        }
        Map<String, String> values = new LinkedHashMap<>();
        for (int i = 0; i < variables.size(); i++) {
            values.put(variables.get(i), matcher.group(i + 1).replace(SLASH, '/'));
        }
        return values;
    }

    private static String decode(String path) {
        if (path.indexOf('%') < 0) {
            return path;
        }
        return Arrays.stream(path.split("/", -1))
                .map(segment -> unescape(segment).replace('/', SLASH))
                .collect(Collectors.joining("/"));
    }

    /** Undoes percent-encoding. A plus sign stays, and so does a percent sign that starts no escape. */
    static String unescape(String text) {
        return unescape(text, StandardCharsets.UTF_8);
    }

    static String unescape(String text, Charset charset) {
        String escaped = text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
        return URLDecoder.decode(escaped, charset);
    }
}
