package dev.cogwheel.issues;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.GoJson;
import dev.cogwheel.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The fields that say which item is which, and the one text that they make. */
record ItemKey(List<String> fields) {
    private static final int LENGTH = 200;

    /** The first field that the item lacks, or that holds no text, number or boolean. */
    Optional<String> missing(JsonNode item) {
        return fields.stream().filter(field -> !usable(value(item, field))).findFirst();
    }

    Optional<String> of(JsonNode item) {
        if (missing(item).isPresent()) {
            return Optional.empty();
        }
        String key = fields.stream()
                .map(field -> GoJson.scalar(value(item, field)))
                .map(text ->
                        fields.size() == 1 ? text : text.replace("\\", "\\\\").replace(",", "\\,"))
                .collect(joining(","));
        return Optional.of(key.length() <= LENGTH ? key : Text.cut(key, LENGTH - 16) + Marker.digest(key));
    }

    /** The item's key fields alone. */
    ObjectNode only(JsonNode item) {
        ObjectNode kept = JsonNodeFactory.instance.objectNode();
        fields.forEach(field -> kept.set(field, value(item, field)));
        return kept;
    }

    /** Like Go's reader, this takes a name in another case where the exact one is not there. */
    private static JsonNode value(JsonNode item, String field) {
        return item.has(field)
                ? item.get(field)
                : item.propertyStream()
                        .filter(entry -> entry.getKey().equalsIgnoreCase(field))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(MissingNode.getInstance());
    }

    private static boolean usable(JsonNode value) {
        return value.isValueNode() && !value.isNull();
    }
}
