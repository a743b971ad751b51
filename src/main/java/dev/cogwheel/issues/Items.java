package dev.cogwheel.issues;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ConfigMapKeyRef;
import dev.cogwheel.api.GraphCondition;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.reconcile.Entries;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Sarif;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds a set's items. A source that cannot be read is a failure, never an empty list that would close everything. */
final class Items {
    private Items() {}

    static Cooldown of(IssueSet set, Surroundings surroundings, GraphSource graph) {
        IssueSetSpec spec = set.getSpec();
        if (spec.itemsFrom() == null) {
            return new Cooldown(requireNonNullElse(spec.items(), List.of()), List.of());
        }
        if (spec.items() != null) {
            throw new Failure.Terminal("InvalidSpec", "spec: " + IssueSetSpec.ONE_SOURCE);
        }
        GraphCondition condition = spec.itemsFrom().graph();
        if (condition != null) {
            return Cooldown.apply(
                    graph.items(set, condition, surroundings),
                    set.status().firings,
                    Cooldown.of(spec, condition),
                    Instant.now());
        }
        return new Cooldown(read(set, requireNonNull(spec.itemsFrom().configMapKeyRef()), surroundings), List.of());
    }

    private static List<ObjectNode> read(IssueSet set, ConfigMapKeyRef ref, Surroundings surroundings) {
        byte[] content = Entries.entry(
                "spec.itemsFrom", ref, surroundings.configMap(set.getMetadata().getNamespace(), ref.name()));
        try {
            return read(Text.decode(content), new ItemKey(set.getSpec().key()));
        } catch (UnreadableException e) {
            throw stalled("SourceUnreadable", ref.key() + " in the ConfigMap " + ref.name() + ": " + e.getMessage());
        }
    }

    static List<ObjectNode> read(String text, ItemKey key) {
        List<JsonNode> documents = Documents.read(text, Documents.Dialect.DATA);
        if (documents.isEmpty()) {
            throw new UnreadableException("it is empty; write [] to say that there are no items");
        }
        if (documents.stream().allMatch(Sarif::isLog)) {
            return grouped(
                    documents.stream()
                            .flatMap(log -> Sarif.findings(log).stream())
                            .toList(),
                    key);
        }
        List<ObjectNode> items = new ArrayList<>();
        documents.stream()
                .flatMap(document -> document.isArray() ? document.valueStream() : Stream.of(document))
                .forEach(entry -> {
                    if (!(entry instanceof ObjectNode item)) {
                        throw new UnreadableException("entry " + (items.size() + 1)
                                + " is not an object; give a list of objects as JSON, JSON Lines or YAML, or SARIF");
                    }
                    items.add(item);
                });
        return items;
    }

    /** A scanner reports a rule once for each place. Results with one key become one item, which lists the places. */
    private static List<ObjectNode> grouped(List<ObjectNode> findings, ItemKey key) {
        Map<String, ObjectNode> items = new LinkedHashMap<>();
        for (ObjectNode finding : findings) {
            items.computeIfAbsent(key.only(finding).toString(), _ -> finding.deepCopy())
                    .withArrayProperty("locations")
                    .add(finding.deepCopy().retain("path", "line", "message"));
        }
        return List.copyOf(items.values());
    }

    private static Failure stalled(String reason, String problem) {
        return new Failure.Terminal(reason, "spec.itemsFrom: " + problem).checkedEachInterval();
    }
}
