package dev.cogwheel.paths;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.api.IssueSettings;
import dev.cogwheel.api.IssueTemplate;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerSpec;
import dev.cogwheel.reconcile.Children;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.OwnedIssueSets;
import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides which findings have an issue. One that has keeps it; others get one while there is room, and wait otherwise.
 *
 * @param findings how many there are in all
 */
record IssuePlan(List<OwnedIssueSets.Write> writes, int findings, int waiting) {
    private static final IssueTemplate TEMPLATE = new IssueTemplate("{{id}} in {{path}}", """
            {{#each locations}}
            - [{{place}}]({{url}}): {{message}}
            {{/each}}
            {{#if more}}
            - and {{more}} more
            {{/if}}

            This issue closes by itself once `{{branch}}` of {{repository}} no longer has the finding.
            """, List.of(), List.of());

    /**
     * What the plan is made from.
     *
     * @param settled whether a key with no stored findings is known to have none
     */
    record Inputs(
            PathReconciler owner,
            Source source,
            Set<String> shardLabels,
            SortedMap<String, PathState.Result> results,
            Map<String, IssueSet> sets,
            Predicate<String> settled) {
        /** With the hash, two paths that differ only in case do not share a label. */
        String ownedPath(String key) {
            String path = owner.ref().namespace() + "/" + owner.ref().name() + "@" + source.identity() + ":" + key;
            return path + "#" + Text.sha256(path).substring(0, 8);
        }

        IssueSet issueSet(String key, String ownedPath, String commit, List<ObjectNode> items) {
            PathReconcilerSpec spec = owner.getSpec();
            return OwnedIssueSets.child(
                    owner,
                    ownedPath,
                    shardLabels,
                    Map.of(Names.PATH_ANNOTATION, key, Names.COMMIT_ANNOTATION, commit),
                    spec.issues().issueSet(spec.github(), TEMPLATE, spec.interval(), ownedPath, items));
        }
    }

    static IssuePlan of(Inputs inputs) {
        IssueSettings settings = inputs.owner().getSpec().issues();
        List<OwnedIssueSets.Write> writes = new ArrayList<>();
        Map<String, IssueSet> byKey = new HashMap<>();
        int room = settings.maxOpen();
        for (IssueSet set : inputs.sets().values()) {
            room -= taken(set);
            String key = set.getMetadata().getAnnotations().getOrDefault(Names.PATH_ANNOTATION, "");
            boolean current = set.getMetadata().getName().equals(Children.name(inputs.owner(), inputs.ownedPath(key)));
            if (current && inputs.results().containsKey(key)) {
                byKey.put(key, set);
            } else if (!current || inputs.settled().test(key)) {
                IssueSet emptied = inputs.issueSet(
                        key,
                        requireNonNullElse(set.getSpec().path(), ""),
                        inputs.source().commit().orElse(""),
                        List.of());
                emptied.getMetadata().setName(set.getMetadata().getName());
                if (!current) {
                    // Its issues are where its own spec says, which may no longer be where the owner's does.
                    ObjectNode spec = Clusters.serialization().convertValue(set.getSpec(), ObjectNode.class);
                    spec.putArray("items");
                    emptied.setSpec(Clusters.serialization().convertValue(spec, IssueSetSpec.class));
                }
                OwnedIssueSets.plan(key, emptied, set).ifPresent(writes::add);
            }
        }
        int findings = 0;
        int waiting = 0;
        for (var entry : inputs.results().entrySet()) {
            String key = entry.getKey();
            IssueSet live = byKey.get(key);
            List<ObjectNode> items = live == null && room <= 0
                    ? List.of()
                    : admit(entry.getValue().items().get(), ids(live), settings.maxIssues(), room);
            Set<String> had = ids(live);
            room -= (int) items.stream()
                    .filter(item -> !had.contains(item.path("id").asText()))
                    .count();
            findings += entry.getValue().count();
            waiting += entry.getValue().count() - items.size();
            if (live != null || !items.isEmpty()) {
                items.forEach(item -> link(item, key, inputs.source()));
                OwnedIssueSets.plan(
                                key,
                                inputs.issueSet(
                                        key,
                                        inputs.ownedPath(key),
                                        entry.getValue().commit(),
                                        items),
                                live)
                        .ifPresent(writes::add);
            }
        }
        return new IssuePlan(writes, findings, waiting);
    }

    private static List<ObjectNode> admit(List<ObjectNode> all, Set<String> had, int maxIssues, int room) {
        long kept = all.stream()
                .filter(item -> had.contains(item.path("id").asText()))
                .count();
        long free = Math.min(room, maxIssues - kept);
        List<ObjectNode> admitted = new ArrayList<>();
        for (ObjectNode item : all) {
            if (had.contains(item.path("id").asText()) || free-- > 0) {
                admitted.add(item);
            }
        }
        return admitted;
    }

    /** The issues of a set that are open or about to be. One that a person closed makes room for another. */
    private static int taken(IssueSet set) {
        Set<String> keys = new HashSet<>(ids(set));
        set.status().issues.forEach(issue -> {
            if (issue.state() == IssueSetStatus.State.OPEN) {
                keys.add(issue.key());
            } else if (set.ready()) {
                keys.remove(issue.key());
            }
        });
        return keys.size();
    }

    private static Set<String> ids(@Nullable IssueSet set) {
        return Optional.ofNullable(set).map(found -> found.getSpec().items()).orElse(List.of()).stream()
                .map(item -> item.path("id").asText())
                .collect(toSet());
    }

    private static void link(ObjectNode item, String key, Source source) {
        for (JsonNode entry : item.path("locations")) {
            String file = entry.path("file").asText().isEmpty()
                    ? key
                    : entry.path("file").asText();
            int line = entry.path("line").asInt();
            // A file's name is its author's text, and must not end the link that it stands in.
            String where = !file.startsWith(key + "/") ? "" : file.replaceAll("[\\[\\]\\\\`*<\\p{Cc}]", "_");
            String place = line > 0
                    ? (where.isEmpty() ? "Line " : where + ", line ") + line
                    : where.isEmpty() ? "The file" : where;
            ((ObjectNode) entry).put("file", file).put("place", place).put("url", source.link(file, line));
        }
        JsonNode first = item.at("/locations/0");
        item.put("path", key)
                .put("repository", source.keys().repository())
                .put("branch", source.branch())
                .put("url", first.path("url").asText())
                .put("more", item.path("count").asInt() - item.path("locations").size());
        item.set("line", first.path("line"));
    }
}
