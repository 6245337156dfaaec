package io.moduletest.http.server;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds out which charset a body has. */
final class BodyCharsets {

    private static final String NAME = "([a-z0-9][\\w.:+-]*)";
    private static final Pattern PARAMETER = Pattern.compile("(?i);\\s*charset=\"?" + NAME);
    private static final Pattern XML_DECLARATION = Pattern.compile("(?i)<\\?xml[^>]*\\sencoding\\s*=\\s*[\"']" + NAME);

    private BodyCharsets() {}

    static @Nullable String namedIn(String contentType) {
        Matcher parameter = PARAMETER.matcher(contentType);
        return parameter.find() ? parameter.group(1) : null;
    }

    /** By its byte order mark, by its XML declaration, or by being valid UTF-8. Null if nothing tells. */
    static @Nullable String of(byte[] file) {
        String bytes = new String(file, StandardCharsets.ISO_8859_1);
        if (bytes.startsWith("\u00ff\u00fe\0\0") || bytes.startsWith("\0\0\u00fe\u00ff")) {
            return "UTF-32";
        }
        if (bytes.startsWith("\u00ff\u00fe") || bytes.startsWith("\u00fe\u00ff")) {
            return "UTF-16";
        }
        Matcher declaration = XML_DECLARATION.matcher(bytes);
        String name = declaration.lookingAt() ? declaration.group(1).toUpperCase(Locale.ROOT) : "UTF-8";
        // Text in UTF-16 without a mark is often valid UTF-8 too, but full of zeros.
        return bytes.indexOf(0) < 0 && Charset.isSupported(name) && isIn(Charset.forName(name), file, bytes)
                ? name
                : null;
    }

    /** A file that was saved in another charset may still declare the old one. */
    private static boolean isIn(Charset charset, byte[] file, String bytes) {
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(file)).toString();
            return !bytes.startsWith("<?xml") || text.startsWith("<?xml");
        } catch (CharacterCodingException ex) {
            return false;
        }
    }
}
