package dev.cogwheel.diff;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** How the items of two lists are paired. */
public sealed interface ListRule {
    /** Pairs items by position. */
    record ByIndex() implements ListRule {}

    /**
     * Pairs items by an identifier. Where order counts, a list that patching would leave in another order is reported
     * as one update of the whole; so is a list in which an identifier repeats.
     */
    record ByIdentifier(Function<JsonNode, String> identifier, boolean ordered) implements ListRule {
        Map<String, JsonNode> index(JsonNode list) {
            Map<String, JsonNode> items = new LinkedHashMap<>();
            list.forEach(item -> items.putIfAbsent(identifier.apply(item), item));
            return items;
        }
    }
}
