package dev.cogwheel.paths;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Turns a handler's findings into the items of a path's IssueSet: one for each id, which lists its places. */
final class Findings {
    private static final int MAX_STORED = 512 << 10;
    private static final int MAX_PLACES = 50;
    private static final int MAX_DEPTH = 16;
    private static final int TEXT_LENGTH = 2000;

    private Findings() {}

    /** A list of findings, each an object with an id. */
    static List<ObjectNode> of(JsonNode list) {
        if (!list.isArray() || !list.valueStream().allMatch(Findings::isFinding)) {
            throw new UnreadableException("findings must be a list of objects, each with an id");
        }
        return list.valueStream().map(ObjectNode.class::cast).toList();
    }

    static boolean isFinding(JsonNode value) {
        JsonNode id = value.path("id");
        return (id.isTextual() && !id.asText().isBlank()) || id.isIntegralNumber();
    }

    /** The same finding with each text passed through {@code change}. */
    static ObjectNode withTexts(ObjectNode finding, UnaryOperator<String> change) {
        return (ObjectNode) mapTexts(finding, change);
    }

    private static JsonNode mapTexts(JsonNode value, UnaryOperator<String> change) {
        if (value.isObject()) {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            value.forEachEntry((name, field) -> object.set(name, mapTexts(field, change)));
            return object;
        }
        if (value.isArray()) {
            return JsonNodeFactory.instance
                    .arrayNode()
                    .addAll(value.valueStream()
                            .map(entry -> mapTexts(entry, change))
                            .toList());
        }
        return value.isTextual() ? TextNode.valueOf(change.apply(value.asText())) : value;
    }

    /** Each item has its first finding's own fields, and {@code locations}. */
    static List<ObjectNode> grouped(List<ObjectNode> findings) {
        SortedMap<String, ObjectNode> items = new TreeMap<>();
        for (ObjectNode given : findings) {
            ObjectNode finding = (ObjectNode) storable(given, MAX_DEPTH);
            String id = Text.cut(finding.path("id").asText(), 200);
            String message = Text.cut(finding.path("message").asText(id), TEXT_LENGTH);
            ObjectNode item = items.computeIfAbsent(
                    id,
                    _ -> finding.deepCopy()
                            .put("id", id)
                            .put("message", message)
                            .put("count", 0)
                            .without("locations"));
            item.put("count", item.get("count").asInt() + 1);
            ArrayNode locations = item.withArrayProperty("locations");
            if (locations.size() < MAX_PLACES) {
                int line = finding.path("line").asInt();
                locations
                        .addObject()
                        .put("message", message)
                        .put("line", line > 0 ? Integer.valueOf(line) : null)
                        .put("file", finding.path("file").asText(""));
            }
        }
        if (items.values().stream().mapToLong(item -> item.toString().length()).sum() > MAX_STORED) {
            throw new UnreadableException("the findings for one path pass the limit of 512 KiB");
        }
        return List.copyOf(items.values());
    }

    /** A value that comes back from the API server as it went in, so that it never looks changed. */
    private static JsonNode storable(JsonNode value, int levels) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        if (value.isContainerNode() && levels == 0) {
            throw new UnreadableException("a finding is nested past the limit of " + MAX_DEPTH + " levels");
        }
        if (value.isObject()) {
            ObjectNode object = nodes.objectNode();
            value.forEachEntry((name, field) -> object.set(wellFormed(name), storable(field, levels - 1)));
            return object;
        }
        if (value.isArray()) {
            return nodes.arrayNode()
                    .addAll(value.valueStream()
                            .map(entry -> storable(entry, levels - 1))
                            .toList());
        }
        if (value.isIntegralNumber() && value.canConvertToInt()) {
            return nodes.numberNode(value.asInt());
        }
        return value.isNull() || value.isBoolean()
                ? value
                : nodes.textNode(wellFormed(Text.cut(value.asText(), 10 * TEXT_LENGTH)));
    }

    private static String wellFormed(String text) {
        return new String(text.getBytes(UTF_8), UTF_8);
    }
}
