package io.moduletest.settings.yaml;

import java.util.function.IntConsumer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Feeds SnakeYAML's scanner from a string. The stock reader copies its window for each kilobyte that it looks ahead,
 * so its time is quadratic in the length of a token, such as a Base64 value. Positions here count chars.
 */
final class WholeTextReader extends StreamReader {

    private static final int[] NO_SNIPPET = {};

    /** YAML's own limit. */
    private static final int LONGEST_KEY = 1024;

    private static final int LONGEST_GAP = 40;

    private final String text;

    private final IntConsumer readAsSpace;
    private int index;
    private int documentStart;
    private int line;
    private int column;

    private int flowLevel;

    /** The consumer is told the index of each no-break space that has been read as a plain one. */
    WholeTextReader(String text, IntConsumer readAsSpace) {
        super("");
        this.text = text;
        this.readAsSpace = readAsSpace;
    }

    @Override
    public Mark getMark() {
        return new Mark("", index, line, column, NO_SNIPPET, 0);
    }

    @Override
    public void forward(int length) {
        for (int i = 0; i < length && index < text.length(); i++) {
            if (isSpaceAfterKey(index)) {
                readAsSpace.accept(index);
            }
            char c = text.charAt(index++);
            // The scanner steps over punctuation, and takes the content of scalars and comments as a prefix.
            flowLevel += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
            if (c == '\n' || c == '\u0085' || c == '\u2028' || c == '\u2029' || (c == '\r' && peek() != '\n')) {
                line++;
                column = 0;
            } else if (c != '\uFEFF') {
                column++;
            }
        }
    }

    @Override
    public int peek() {
        return peek(0);
    }

    @Override
    public int peek(int ahead) {
        int at = index + ahead;
        return at >= text.length() ? 0 : isSpaceAfterKey(at) ? ' ' : text.charAt(at);
    }

    /**
     * Text pasted from a web page has no-break spaces, which to YAML would join a key and its value. Only the scanner's
     * look ahead sees a plain space, so quoted and block scalars keep theirs.
     */
    private boolean isSpaceAfterKey(int at) {
        if (!isNoBreakSpace(text.charAt(at))) {
            return false;
        }
        int colon = at - 1;
        while (colon > 0 && at - colon < LONGEST_GAP && Character.isSpaceChar(text.charAt(colon))) {
            colon--;
        }
        if (colon <= 0 || text.charAt(colon) != ':' || !isNoBreakSpace(text.charAt(colon + 1))) {
            return false;
        }
        for (int i = colon - 1; i >= 0; i--) {
            char c = text.charAt(i);
            if (c == '\n' || c == '\r' || (flowLevel > 0 && (c == '{' || c == '[' || c == ','))) {
                return true;
            }
            if (colon - i > LONGEST_KEY || (c == ':' && Character.isSpaceChar(text.charAt(i + 1)))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isNoBreakSpace(char c) {
        return c == '\u00A0' || c == '\u2007' || c == '\u202F';
    }

    @Override
    public String prefix(int length) {
        return text.substring(index, Math.min(index + length, text.length()));
    }

    @Override
    public String prefixForward(int length) {
        String prefix = prefix(length);
        index += prefix.length();
        column += prefix.length();
        return prefix;
    }

    @Override
    public int getColumn() {
        return column;
    }

    @Override
    public int getDocumentIndex() {
        return index - documentStart;
    }

    @Override
    public void resetDocumentIndex() {
        documentStart = index;
    }

    @Override
    public int getIndex() {
        return index;
    }

    @Override
    public int getLine() {
        return line;
    }
}
