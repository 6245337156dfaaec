package io.moduletest.settings.yaml;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.apiguardian.api.API;
import org.yaml.snakeyaml.reader.StreamReader;

/** Decodes a file, and refuses one whose characters would have to be guessed. */
@API(status = API.Status.INTERNAL)
public final class YamlText {

    public static final int MOST_BYTES = 10 * 1024 * 1024;

    private YamlText() {}

    public static String decode(byte[] bytes, String file) {
        if (bytes.length > MOST_BYTES) {
            throw new SourceLocation(file, 0)
                    .error("The file is larger than the limit of 10 MB. Move large responses out with 'body-file'.");
        }
        Charset charset = charsetOf(bytes);
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        CoderResult result = charset.newDecoder().decode(in, out, true);
        String decoded = out.flip().toString();
        String text = decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
        if (result.isError()) {
            throw at(file, text, text.length())
                    .error(String.format(
                            "The byte 0x%02X is not valid %s. The file seems to be in a legacy encoding such as"
                                    + " Windows-1252: save it as UTF-8.",
                            bytes[in.position()], charset));
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!Character.isSurrogate(c) && !StreamReader.isPrintable(c)) {
                throw at(file, text, i)
                        .error(String.format(
                                "YAML does not allow the control character U+%04X. Remove it, or write \\u%04X"
                                        + " inside double quotes.",
                                (int) c, (int) c));
            }
        }
        return text;
    }

    /** As YAML specifies: by the byte-order mark, else by the zero bytes of the first character. */
    private static Charset charsetOf(byte[] bytes) {
        int head = 0;
        for (int i = 0; i < 4; i++) {
            head = (head << 8) | (i < bytes.length ? bytes[i] & 0xFF : 1);
        }
        if (head == 0x0000FEFF || (head & 0xFFFFFF00) == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (head == 0xFFFE0000 || (head & 0x00FFFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (head >>> 16 == 0xFEFF || (head & 0xFF000000) == 0) {
            return StandardCharsets.UTF_16BE;
        }
        if (head >>> 16 == 0xFFFE || (head & 0x00FF0000) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }

    private static SourceLocation at(String file, String text, int index) {
        return new SourceLocation(
                file, (int) (text.substring(0, index) + ".").lines().count());
    }
}
