package io.moduletest.settings.yaml;

import io.moduletest.settings.yaml.YamlNode.Given;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import org.apiguardian.api.API;

/** Writes a value as JSON, with every number in the digits in which it was written. */
@API(status = API.Status.INTERNAL)
public final class JsonWriter {

    private final StringBuilder out = new StringBuilder();

    private JsonWriter() {}

    public static String of(YamlNode node) {
        JsonWriter json = new JsonWriter();
        json.write(node);
        return json.out.toString();
    }

    private void write(YamlNode node) {
        if (node instanceof Scalar scalar) {
            switch (scalar.kind()) {
                case NULL -> out.append("null");
                case BOOLEAN -> out.append(scalar.truth());
                case NUMBER -> out.append(scalar.text());
                case TEXT -> string(scalar.text());
            }
        } else if (node instanceof Sequence sequence) {
            out.append('[');
            String separator = "";
            for (YamlNode item : sequence.items()) {
                out.append(separator);
                write(item);
                separator = ",";
            }
            out.append(']');
        } else if (node instanceof Mapping mapping) {
            out.append('{');
            String separator = "";
            for (YamlNode.Entry entry : mapping.entries()) {
                out.append(separator);
                string(entry.key());
                out.append(':');
                write(entry.value());
                separator = ",";
            }
            out.append('}');
        } else if (node instanceof Given given) {
            if (given.value() instanceof Number || given.value() instanceof Boolean) {
                out.append(given.value());
            } else {
                string(given.value().toString());
            }
        }
    }

    private void string(String text) {
        out.append('"');
        int i = 0;
        while (i < text.length()) {
            int c = text.codePointAt(i);
            i += Character.charCount(c);
            switch (c) {
                case '"' -> out.append("\\\"");
                case '\\' -> out.append("\\\\");
                case '\n' -> out.append("\\n");
                case '\r' -> out.append("\\r");
                case '\t' -> out.append("\\t");
                default -> {
                    // Half of a surrogate pair has no form in UTF-8.
                    if (c < ' ' || Character.getType(c) == Character.SURROGATE) {
                        out.append(String.format("\\u%04x", c));
                    } else {
                        out.appendCodePoint(c);
                    }
                }
            }
        }
        out.append('"');
    }
}
