package dev.cogwheel.issues;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.UnreadableException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An item inside an issue, byte for byte as the Go issuemanager writes it. */
final class DataBlock {
    static final String SUFFIX = "-issue-data-->";

    private DataBlock() {}

    static String opening(String identity) {
        return "<!--" + identity + SUFFIX;
    }

    static String closing(String identity) {
        return "<!--/" + identity + SUFFIX;
    }

    static String write(String identity, JsonNode data) {
        return opening(identity) + "\n<!--\n" + json(data) + "\n-->\n" + closing(identity);
    }

    /** The object in what stands between the opening and the closing, unless it is damaged. */
    static Optional<ObjectNode> read(String inside) {
        String comment = inside.strip();
        if (!comment.startsWith("<!--") || !comment.substring("<!--".length()).endsWith("-->")) {
            return Optional.empty();
        }
        try {
            List<JsonNode> values =
                    Documents.readJson(comment.substring("<!--".length(), comment.length() - "-->".length()));
            return values.size() == 1 && values.getFirst() instanceof ObjectNode data
                    ? Optional.of(data)
                    : Optional.empty();
        } catch (UnreadableException _) {
            return Optional.empty();
        }
    }

    static String json(JsonNode data) {
        StringBuilder out = new StringBuilder();
        append(out, data, "\n");
        return out.toString();
    }

    /** A scalar as text. A whole number reads the same whether or not an API server has rewritten it. */
    static String scalar(JsonNode value) {
        if (value.isDouble() && Double.isFinite(value.doubleValue())) {
            return value.decimalValue().stripTrailingZeros().toPlainString();
        }
        return value.asText();
    }

    private static void append(StringBuilder out, JsonNode node, String newline) {
        String inner = newline + "  ";
        if (node.isTextual()) {
            quote(out, node.asText());
        } else if (node.isValueNode()) {
            out.append(scalar(node));
        } else if (node.isArray()) {
            out.append('[');
            for (int i = 0; i < node.size(); i++) {
                append(out.append(i == 0 ? "" : ",").append(inner), node.get(i), inner);
            }
            out.append(node.isEmpty() ? "" : newline).append(']');
        } else {
            String separator = "";
            out.append('{');
            for (String name :
                    node.propertyStream().map(Map.Entry::getKey).sorted().toList()) {
                quote(out.append(separator).append(inner), name);
                append(out.append(": "), node.get(name), inner);
                separator = ",";
            }
            out.append(node.isEmpty() ? "" : newline).append('}');
        }
    }

    /** With its angle brackets escaped, no text can end the comment that holds it. */
    private static void quote(StringBuilder out, String text) {
        out.append('"');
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
        out.append('"');
    }
}
