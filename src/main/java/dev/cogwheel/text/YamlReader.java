package dev.cogwheel.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.comments.CommentLine;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Turns YAML into trees. Jackson's own reader would leave an alias as its name. */
final class YamlReader {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final int MAX_VALUES = 1_000_000;
    private static final int MAX_WRITTEN_VALUES = 250_000;

    /** SnakeYAML's time grows with the square of a line's length. */
    private static final int MAX_LINE = 2 << 20;

    private static final Pattern BOOLEAN_WORD = Pattern.compile("[yYnN]");
    private static final Pattern INTEGER = Pattern.compile("-?(0|[1-9][0-9]{0,99})");
    private static final Pattern DECIMAL = Pattern.compile("-?(0|[1-9][0-9]{0,99})[.][0-9]{1,100}");

    private final Documents.Dialect dialect;
    private int values;
    private long characters;

    YamlReader(Documents.Dialect dialect) {
        this.dialect = dialect;
    }

    List<Documents.Placed> read(String text) {
        if (text.length() > MAX_LINE && text.lines().anyMatch(line -> line.length() > MAX_LINE)) {
            throw new UnreadableException("a line passes the limit of 2 MiB; break it, or write the file as JSON");
        }
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Documents.MAX_CHARACTERS);
        options.setNestingDepthLimit(JsonLimits.MAX_DEPTH);
        // What aliases expand to is counted below, which is the cost that matters.
        options.setMaxAliasesForCollections(MAX_VALUES);
        List<Documents.Placed> documents = new ArrayList<>();
        try {
            Counting composer = new Counting(text, options);
            while (composer.checkNode()) {
                composer.values = 0;
                Node document = composer.getNode();
                documents.add(new Documents.Placed(
                        convert(document, 0), document.getStartMark().getLine() + 1));
            }
        } catch (MarkedYAMLException e) {
            // The full message quotes the line, which may hold a secret.
            throw new UnreadableException(place(e.getProblemMark()) + e.getProblem());
        } catch (NumberFormatException _) {
            throw new UnreadableException("a \\U escape names no character; write the text in single quotes");
        } catch (YAMLException e) {
            String message = String.valueOf(e.getMessage());
            throw new UnreadableException(
                    message.startsWith("Nesting Depth") ? "it passes the limit of 100 levels" : message);
        }
        documents.removeIf(document -> document.tree().isNull());
        return documents;
    }

    private JsonNode convert(Node node, int depth) {
        characters += node instanceof ScalarNode scalar ? scalar.getValue().length() : 0;
        if (!(node instanceof ScalarNode) && depth >= JsonLimits.MAX_DEPTH) {
            throw new UnreadableException("with its aliases expanded it passes the limit of 100 levels");
        }
        if (++values > MAX_VALUES || characters > Documents.MAX_CHARACTERS) {
            throw new UnreadableException(
                    "with its aliases expanded it passes the limit of 1,000,000 values or 16 MiB");
        }
        return switch (node) {
            case MappingNode mapping -> object(mapping, depth + 1);
            case SequenceNode sequence ->
                NODES.arrayNode()
                        .addAll(sequence.getValue().stream()
                                .map(item -> convert(item, depth + 1))
                                .toList());
            case ScalarNode scalar -> scalar(scalar);
            default -> throw new UnreadableException(place(node.getStartMark()) + "this is no YAML value");
        };
    }

    private ObjectNode object(MappingNode mapping, int depth) {
        ObjectNode object = NODES.objectNode();
        List<JsonNode> merged = new ArrayList<>();
        for (NodeTuple entry : mapping.getValue()) {
            Node key = entry.getKeyNode();
            JsonNode value = convert(entry.getValueNode(), depth);
            if (key.getTag().equals(Tag.MERGE)) {
                (value.isArray() ? value.valueStream() : Stream.of(value)).forEach(merged::add);
                continue;
            }
            if (!(key instanceof ScalarNode)) {
                throw new UnreadableException(
                        place(key.getStartMark()) + "a key must be text; quote a value that starts with {{");
            }
            String name = convert(key, depth).asText();
            if (object.replace(name, value) != null) {
                throw new UnreadableException(
                        place(key.getStartMark()) + "the key " + Text.cut(name, 50) + " is given twice");
            }
        }
        merged.forEach(defaults -> defaults.forEachEntry(object::putIfAbsent));
        return object;
    }

    private JsonNode scalar(ScalarNode node) {
        String text = node.getValue();
        Tag tag = node.getTag();
        if (tag.equals(Tag.NULL)) {
            return NODES.nullNode();
        }
        boolean kubectl = dialect == Documents.Dialect.KUBECTL;
        if (tag.equals(Tag.BOOL)
                || (node.isPlain() && BOOLEAN_WORD.matcher(text).matches())) {
            String word = Text.fold(text);
            return kubectl || word.equals("true") || word.equals("false")
                    ? NODES.booleanNode(List.of("true", "yes", "y", "on").contains(word))
                    : NODES.textNode(text);
        }
        if (!tag.equals(Tag.INT) && !tag.equals(Tag.FLOAT)) {
            return NODES.textNode(text);
        }
        if (INTEGER.matcher(text).matches()) {
            return NODES.numberNode(new BigInteger(text));
        }
        if (kubectl) {
            return kubectlNumber(text, tag);
        }
        return DECIMAL.matcher(text).matches() ? DecimalNode.valueOf(new BigDecimal(text)) : NODES.textNode(text);
    }

    private static JsonNode kubectlNumber(String text, Tag tag) {
        String digits = text.replace("_", "");
        try {
            return tag.equals(Tag.INT)
                    ? NODES.numberNode(Long.decode(digits))
                    : NODES.numberNode(Double.parseDouble(digits));
        } catch (NumberFormatException _) {
            // SnakeYAML takes 12:30 for a number, and kubectl does not.
            return NODES.textNode(text);
        }
    }

    private static String place(@Nullable Mark mark) {
        return mark == null ? "" : "line " + (mark.getLine() + 1) + ", column " + (mark.getColumn() + 1) + ": ";
    }

    /** Counts values as they are read, since SnakeYAML holds a whole document, at 300 bytes a value, before it gives any. */
    private static final class Counting extends Composer {
        private int values;

        Counting(String text, LoaderOptions options) {
            super(new ParserImpl(new StreamReader(text), options), new Resolver(), options);
        }

        @Override
        protected Node composeScalarNode(String anchor, List<CommentLine> comments) {
            count();
            return super.composeScalarNode(anchor, comments);
        }

        @Override
        protected Node composeSequenceNode(String anchor) {
            count();
            return super.composeSequenceNode(anchor);
        }

        @Override
        protected Node composeMappingNode(String anchor) {
            count();
            return super.composeMappingNode(anchor);
        }

        private void count() {
            if (++values > MAX_WRITTEN_VALUES) {
                throw new UnreadableException("a document passes the limit of 250,000 values; write it as JSON");
            }
        }
    }
}
