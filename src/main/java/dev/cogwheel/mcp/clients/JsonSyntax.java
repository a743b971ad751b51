package dev.cogwheel.mcp.clients;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.regex.Pattern;

/** JSON, with the comments and trailing commas that editors allow. */
final class JsonSyntax implements Syntax {
    private static final Pattern COMMENT = Pattern.compile("//[^\r\n]*|/\\*(?s:.*?)\\*/");
    private static final JsonMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .build())
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    @Override
    public JsonNode read(String text) {
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw Syntax.malformed(
                    "JSON", e.getLocation() == null ? 0 : e.getLocation().getLineNr());
        }
    }

    @Override
    public String set(String text, JsonPointer at, JsonNode value) {
        if (at.matches()) {
            return Lines.append(text, indented(value, "", "  ") + "\n");
        }
        Span root = spans(text);
        String step = root.last()
                .map(child -> Lines.indent(text, child.label()))
                .filter(indent -> !indent.isEmpty())
                .orElse("  ");
        return root.find(at)
                .map(old -> Lines.splice(text, old.start(), old.end(), Syntax.inline(value)))
                .orElseGet(() -> add(text, root.parentOf(at), at.last().getMatchingProperty(), value, step));
    }

    private static String add(String text, Span parent, String name, JsonNode value, String step) {
        String key = text.charAt(parent.start()) == '{' ? TextNode.valueOf(name) + ": " : "";
        int closer = parent.end() - 1;
        // The end of the last thing before the closer, be it a value, a comma or a comment.
        int filled = text.substring(0, closer).stripTrailing().length();
        int lineEnd = Lines.end(text, filled);
        boolean closerHasOwnLine = lineEnd < closer;
        Span last = parent.last().orElse(null);
        if (last == null) {
            String outer = Lines.indent(text, parent.label());
            String member = "\n" + outer + step + key + indented(value, outer + step, step);
            return closerHasOwnLine
                    ? Lines.insert(text, lineEnd, member)
                    : Lines.insert(text, closer, member + "\n" + outer);
        }
        if (!closerHasOwnLine) {
            return Lines.insert(text, last.end(), ", " + key + Syntax.inline(value));
        }
        String indent = Lines.indent(text, last.label());
        String member = "\n" + indent + key + indented(value, indent, step);
        boolean trailingComma = COMMENT.matcher(text.substring(last.end(), closer))
                .replaceAll("")
                .contains(",");
        return trailingComma
                ? Lines.insert(text, lineEnd, member + ",")
                : Lines.insert(Lines.insert(text, lineEnd, member), last.end(), ",");
    }

    private static String indented(JsonNode value, String indent, String step) {
        if (!value.isObject()) {
            return Syntax.inline(value);
        }
        return value.propertyStream()
                .map(field -> indent + step + TextNode.valueOf(field.getKey()) + ": "
                        + indented(field.getValue(), indent + step, step))
                .collect(joining(",\n", "{\n", "\n" + indent + "}"));
    }

    private static Span spans(String text) {
        try (JsonParser parser = JSON.createParser(text.toCharArray())) {
            parser.nextToken();
            return span(parser, tokenStart(parser));
        } catch (IOException _) {
            throw Syntax.unsafe();
        }
    }

    private static Span span(JsonParser parser, int label) throws IOException {
        int start = tokenStart(parser);
        SequencedMap<String, Span> children = new LinkedHashMap<>();
        if (parser.currentToken() == JsonToken.VALUE_STRING) {
            parser.finishToken();
            return new Span(label, start, (int) parser.currentLocation().getCharOffset(), false, children);
        }
        if (!parser.currentToken().isStructStart()) {
            return new Span(label, start, start + parser.getTextLength(), false, children);
        }
        while (!parser.nextToken().isStructEnd()) {
            int childLabel = tokenStart(parser);
            String name = String.valueOf(children.size());
            if (parser.currentToken() == JsonToken.FIELD_NAME) {
                name = parser.currentName();
                parser.nextToken();
            }
            children.put(name, span(parser, childLabel));
        }
        return new Span(label, start, (int) parser.currentLocation().getCharOffset(), true, children);
    }

    private static int tokenStart(JsonParser parser) {
        return (int) parser.currentTokenLocation().getCharOffset();
    }
}
