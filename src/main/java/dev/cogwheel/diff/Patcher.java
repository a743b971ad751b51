package dev.cogwheel.diff;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a changelog's changes in a copy of a tree. A change whose parent is not there is passed over. */
record Patcher(Function<List<String>, ListRule> lists) {

    JsonNode patch(JsonNode tree, List<Change> changes) {
        JsonNode result = tree.deepCopy();
        for (Change change : changes) {
            JsonNode value = change.to() == null ? null : change.to().deepCopy();
            if (change.path().isEmpty()) {
                result = requireNonNullElse(value, MissingNode.getInstance());
            } else {
                set(result, change.path(), 0, value);
            }
        }
        return result;
    }

    private void set(JsonNode node, List<String> path, int depth, @Nullable JsonNode value) {
        String step = path.get(depth);
        boolean last = depth == path.size() - 1;
        if (node instanceof ObjectNode object) {
            if (!last) {
                set(object.path(step), path, depth + 1, value);
            } else if (value == null) {
                object.remove(step);
            } else {
                object.set(step, value);
            }
        } else if (node instanceof ArrayNode list) {
            int index = position(list, step, lists.apply(path.subList(0, depth)));
            if (!last) {
                set(list.path(index), path, depth + 1, value);
            } else if (value == null) {
                list.remove(index);
            } else if (index < list.size()) {
                list.set(index, value);
            } else {
                list.add(value);
            }
        }
    }

    /** Where the step's item stands; past the end where the list lacks it. */
    private static int position(ArrayNode list, String step, ListRule rule) {
        return switch (rule) {
            case ListRule.ByIndex _ -> step.matches("[0-9]{1,9}") ? Integer.parseInt(step) : list.size();
            case ListRule.ByIdentifier byIdentifier ->
                IntStream.range(0, list.size())
                        .filter(i ->
                                byIdentifier.identifier().apply(list.get(i)).equals(step))
                        .findFirst()
                        .orElse(list.size());
        };
    }
}
