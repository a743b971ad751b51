package dev.cogwheel.diff;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.cogwheel.diff.ListRule.ByIdentifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares, patches and merges trees, and changes none of its arguments.
 *
 * @param lists the rule for the list at a path
 * @param filter whether to look at a path and what lies below it
 */
public record Differ(Function<List<String>, ListRule> lists, Predicate<List<String>> filter) {

    /** The changes that turn {@code from} into {@code to}, in the order in which {@link #patch} makes them. */
    public List<Change> diff(JsonNode from, JsonNode to) {
        List<Change> changes = new ArrayList<>();
        compare(List.of(), from, to, changes);
        return List.copyOf(changes);
    }

    public JsonNode patch(JsonNode tree, List<Change> changes) {
        return new Patcher(lists).patch(tree, changes);
    }

    /**
     * Merges as {@code kubectl apply} does: all of {@code wanted} is set, what {@code base} had and {@code wanted}
     * lacks is removed, and all else in {@code live} is somebody else's and stays. A list paired by index has one
     * owner, so it becomes the wanted list.
     */
    public JsonNode merge(JsonNode base, JsonNode wanted, JsonNode live) {
        List<Change> withdrawn = diff(base, wanted).stream()
                .filter(change -> change.type() == Change.Type.DELETE)
                .toList();
        JsonNode remaining = patch(live, withdrawn);
        return patch(
                remaining,
                diff(remaining, wanted).stream()
                        .filter(change ->
                                change.type() != Change.Type.DELETE || insideIndexedList(remaining, change.path()))
                        .toList());
    }

    private boolean insideIndexedList(JsonNode tree, List<String> path) {
        JsonNode node = tree;
        for (int depth = 0; depth < path.size(); depth++) {
            if (!node.isArray()) {
                node = node.path(path.get(depth));
            } else if (lists.apply(path.subList(0, depth)) instanceof ByIdentifier rule) {
                node = rule.index(node).getOrDefault(path.get(depth), MissingNode.getInstance());
            } else {
                return true;
            }
        }
        return false;
    }

    private void compare(List<String> path, @Nullable JsonNode from, @Nullable JsonNode to, List<Change> changes) {
        if (Objects.equals(from, to) || !filter.test(path)) {
            return;
        }
        if (from == null || to == null) {
            changes.add(new Change(from == null ? Change.Type.CREATE : Change.Type.DELETE, path, from, to));
        } else if (from.isObject() && to.isObject()) {
            compareMembers(path, fields(from), fields(to), changes);
        } else if (from.isArray() && to.isArray()) {
            switch (lists.apply(path)) {
                case ListRule.ByIndex _ -> compareByIndex(path, from, to, changes);
                case ByIdentifier rule -> compareByIdentifier(path, from, to, rule, changes);
            }
        } else {
            changes.add(new Change(Change.Type.UPDATE, path, from, to));
        }
    }

    private void compareMembers(
            List<String> path, Map<String, JsonNode> from, Map<String, JsonNode> to, List<Change> changes) {
        Stream.concat(from.keySet().stream(), to.keySet().stream())
                .distinct()
                .forEach(name -> compare(below(path, name), from.get(name), to.get(name), changes));
    }

    private void compareByIndex(List<String> path, JsonNode from, JsonNode to, List<Change> changes) {
        for (int i = 0; i < to.size(); i++) {
            compare(below(path, String.valueOf(i)), from.get(i), to.get(i), changes);
        }
        // From the end, so that one deletion does not move the next.
        for (int i = from.size() - 1; i >= to.size(); i--) {
            compare(below(path, String.valueOf(i)), from.get(i), null, changes);
        }
    }

    private void compareByIdentifier(
            List<String> path, JsonNode from, JsonNode to, ByIdentifier rule, List<Change> changes) {
        Map<String, JsonNode> before = rule.index(from);
        Map<String, JsonNode> after = rule.index(to);
        boolean ambiguous = before.size() != from.size() || after.size() != to.size();
        if (ambiguous || (rule.ordered() && reordered(before.keySet(), after.keySet()))) {
            changes.add(new Change(Change.Type.UPDATE, path, from, to));
        } else {
            compareMembers(path, before, after, changes);
        }
    }

    private static boolean reordered(Set<String> before, Set<String> after) {
        return !Stream.concat(before.stream().filter(after::contains), after.stream())
                .distinct()
                .toList()
                .equals(List.copyOf(after));
    }

    private static Map<String, JsonNode> fields(JsonNode object) {
        Map<String, JsonNode> fields = new LinkedHashMap<>();
        object.forEachEntry(fields::put);
        return fields;
    }

    private static List<String> below(List<String> path, String step) {
        return Stream.concat(path.stream(), Stream.of(step)).toList();
    }
}
