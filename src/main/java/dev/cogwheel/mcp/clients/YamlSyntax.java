package dev.cogwheel.mcp.clients;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/** One YAML document. */
final class YamlSyntax implements Syntax {
    private static final Pattern LINE = Pattern.compile("line (\\d{1,9})");

    @Override
    public JsonNode read(String text) {
        List<JsonNode> documents;
        try {
            documents = Documents.read(Text.unixLines(text), Documents.Dialect.KUBECTL);
        } catch (UnreadableException e) {
            Matcher line = LINE.matcher(String.valueOf(e.getMessage()));
            throw Syntax.malformed("YAML", line.find() ? Integer.parseInt(line.group(1)) : 0);
        }
        if (documents.size() > 1) {
            throw new UnreadableException("it holds several YAML documents; keep one and run init again");
        }
        return documents.isEmpty() ? MissingNode.getInstance() : documents.getFirst();
    }

    @Override
    public String set(String text, JsonPointer at, JsonNode value) {
        if (at.matches()) {
            return Lines.append(text, block(value, "").substring(1) + "\n");
        }
        Span root = new Spans(text).root();
        Span parent = root.parentOf(at);
        return root.find(at)
                .map(old -> replace(text, parent, old, value))
                .orElseGet(() -> add(text, parent, at.last(), value));
    }

    private static String replace(String text, Span parent, Span old, JsonNode value) {
        if (old.start() == old.end()) {
            return value.isObject() && !parent.bracketed()
                    ? Lines.insert(text, Lines.end(text, old.end()), block(value, margin(text, old.label()) + "  "))
                    : Lines.insert(text, old.end(), " " + Syntax.inline(value));
        }
        // A list of dashes may stand level with its key, and one in brackets may not.
        boolean isBlock = !old.bracketed() && old.last().isPresent();
        return Lines.splice(text, old.start(), old.end(), (isBlock ? "  " : "") + Syntax.inline(value));
    }

    private static String add(String text, Span parent, JsonPointer step, JsonNode value) {
        String name = step.getMatchingProperty();
        boolean isItem = step.mayMatchElement();
        if (parent.bracketed()) {
            String member = (isItem ? "" : TextNode.valueOf(name) + ": ") + Syntax.inline(value);
            return parent.last()
                    .map(last -> Lines.insert(text, last.end(), ", " + member))
                    .orElseGet(() -> Lines.insert(text, parent.end() - 1, member));
        }
        Span last = parent.last().orElseThrow(Syntax::unsafe);
        String lines = isItem
                ? "\n" + Lines.indent(text, last.start()) + "- " + Syntax.inline(value)
                : block(JsonNodeFactory.instance.objectNode().set(name, value), margin(text, last.label()));
        // A block scalar's end is at the start of the next line.
        return Lines.start(text, last.end()) == last.end()
                ? Lines.insert(text, last.end(), lines.substring(1) + "\n")
                : Lines.insert(text, Lines.end(text, last.end()), lines);
    }

    private static String margin(String text, int position) {
        return " ".repeat(position - Lines.start(text, position));
    }

    /** An object's fields, each after a line feed. */
    private static String block(JsonNode object, String indent) {
        return object.propertyStream()
                .map(field -> "\n" + indent + field.getKey() + ":"
                        + (field.getValue().isObject()
                                ? block(field.getValue(), indent + "  ")
                                : " " + Syntax.inline(field.getValue())))
                .collect(joining());
    }

    /** Reads events rather than nodes, because an alias's node has the position of its anchor. */
    private static final class Spans {
        private final String text;
        private final Parser parser;

        Spans(String text) {
            this.text = text;
            this.parser = new ParserImpl(new StreamReader(text), new LoaderOptions());
        }

        Span root() {
            try {
                while (parser.checkEvent(Event.ID.StreamStart) || parser.checkEvent(Event.ID.DocumentStart)) {
                    parser.getEvent();
                }
                return span(0);
            } catch (YAMLException _) {
                throw Syntax.unsafe();
            }
        }

        private Span span(int label) {
            Event first = parser.getEvent();
            int start = offset(first.getStartMark());
            int end = offset(first.getEndMark());
            SequencedMap<String, Span> children = new LinkedHashMap<>();
            if (!(first instanceof CollectionStartEvent collection)) {
                return new Span(label, start, end, false, children);
            }
            while (!(parser.peekEvent() instanceof CollectionEndEvent)) {
                int childLabel = offset(parser.peekEvent().getStartMark());
                String name = String.valueOf(children.size());
                if (collection instanceof MappingStartEvent) {
                    name = parser.peekEvent() instanceof ScalarEvent key ? key.getValue() : name;
                    span(childLabel);
                }
                Span child = span(childLabel);
                children.put(name, child);
                end = child.end();
            }
            int closer = offset(parser.getEvent().getEndMark());
            return new Span(label, start, collection.isFlow() ? closer : end, collection.isFlow(), children);
        }

        /** The parser counts code points. */
        private int offset(Mark mark) {
            return text.offsetByCodePoints(0, mark.getIndex());
        }
    }
}
