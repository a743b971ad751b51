package dev.cogwheel.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;

/** JSON byte for byte as Go writes a map: names sorted, whole numbers without a point, and HTML's characters escaped. */
public final class GoJson {
    private static final Comparator<String> BYTEWISE =
            Comparator.comparing(name -> name.getBytes(UTF_8), Arrays::compareUnsigned);

    private GoJson() {}

    public static String compact(JsonNode value) {
        return append(new StringBuilder(), value, "").toString();
    }

    public static String indented(JsonNode value) {
        return append(new StringBuilder(), value, "\n").toString();
    }

    /** A scalar as text. A whole number reads the same whether or not an API server has rewritten it. */
    public static String scalar(JsonNode value) {
        return value.isDouble() && Double.isFinite(value.doubleValue())
                ? value.decimalValue().stripTrailingZeros().toPlainString()
                : value.asText();
    }

    private static StringBuilder append(StringBuilder out, JsonNode node, String newline) {
        if (node.isValueNode()) {
            return node.isTextual() ? quote(out, node.asText()) : out.append(scalar(node));
        }
        String inner = newline.isEmpty() ? "" : newline + "  ";
        String separator = inner;
        out.append(node.isArray() ? '[' : '{');
        if (node.isArray()) {
            for (JsonNode entry : node) {
                append(out.append(separator), entry, inner);
                separator = "," + inner;
            }
        }
        List<String> names = new ArrayList<>();
        node.fieldNames().forEachRemaining(names::add);
        names.sort(BYTEWISE);
        for (String name : names) {
            append(quote(out.append(separator), name).append(newline.isEmpty() ? ":" : ": "), node.get(name), inner);
            separator = "," + inner;
        }
        return out.append(node.isEmpty() ? "" : newline).append(node.isArray() ? ']' : '}');
    }

    private static StringBuilder quote(StringBuilder out, String text) {
        int plain = 0;
        while (plain < text.length() && standsForItself(text.charAt(plain))) {
            plain++;
        }
        out.append('"').append(text, 0, plain);
        return (plain == text.length() ? out : escape(out, text.substring(plain))).append('"');
    }

    private static boolean standsForItself(char c) {
        return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<' && c != '>' && c != '&';
    }

    private static StringBuilder escape(StringBuilder out, String text) {
        text.codePoints().forEach(c -> {
            int shortForm = "\"\\\n\r\t\b\f".indexOf(c);
            if (shortForm >= 0) {
                out.append('\\').append("\"\\nrtbf".charAt(shortForm));
            } else if (c < ' ' || "<>&\u2028\u2029".indexOf(c) >= 0 || Character.getType(c) == Character.SURROGATE) {
                out.append("\\u").append(HexFormat.of().toHexDigits((char) c));
            } else {
                out.appendCodePoint(c);
            }
        });
        return out;
    }
}
