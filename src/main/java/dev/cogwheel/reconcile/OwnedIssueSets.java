package dev.cogwheel.reconcile;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.diff.Change;
import dev.cogwheel.diff.Differ;
import dev.cogwheel.diff.ListRule;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The IssueSets of one owner. Only IssueSet writes to GitHub, so this is how another kind gets its issues. */
public final class OwnedIssueSets {
    private static final Differ DIFFER = new Differ(
            path -> path.equals(List.of("items"))
                    ? new ListRule.ByIdentifier(item -> item.path("id").asText(), false)
                    : new ListRule.ByIndex(),
            // A person may suspend an owned set.
            path -> !path.equals(List.of("suspend")));
    private static final KubernetesSerialization JSON = Clusters.serialization();

    /** Longer than a watch trails a write. */
    private static final Duration CACHE_LAG = Duration.ofSeconds(30);

    /**
     * One write to an IssueSet.
     *
     * @param name what it is for, as the user names it
     */
    public record Write(Verb verb, String name, IssueSet set, List<Change> changes) implements Action {
        @Override
        public String description() {
            return verb.word() + " IssueSet " + set.getMetadata().getName();
        }
    }

    private record Recent(IssueSet set, boolean deleted, Instant at) {}

    private final KubernetesClient client;
    private final Map<String, Recent> recent = new ConcurrentHashMap<>();

    public OwnedIssueSets(KubernetesClient client) {
        this.client = client;
    }

    /** An IssueSet that belongs to the owner and to its shard, named after the owner and what it is for. */
    public static IssueSet child(
            CogwheelResource<?, ?> owner,
            String purpose,
            Set<String> shardLabels,
            Map<String, String> annotations,
            IssueSetSpec spec) {
        IssueSet set = new IssueSet();
        set.setMetadata(Children.metadata(owner, purpose, shardLabels)
                .withAnnotations(annotations)
                .build());
        set.setSpec(spec);
        return set;
    }

    /** What brings a set to the wanted one. A set that has no items left is deleted once its issues have closed. */
    public static Optional<Write> plan(String name, IssueSet wanted, @Nullable IssueSet live) {
        boolean empty = requireNonNullElse(wanted.getSpec().items(), List.of()).isEmpty();
        if (live == null) {
            List<Change> items = DIFFER.diff(
                    JsonNodeFactory.instance.objectNode(),
                    JSON.convertValue(wanted.getSpec(), ObjectNode.class).retain("items"));
            return empty ? Optional.empty() : Optional.of(new Write(Action.Verb.CREATE, name, wanted, items));
        }
        if (live.isMarkedForDeletion()) {
            return Optional.empty();
        }
        List<Change> changes = DIFFER.diff(view(live, wanted), view(wanted, wanted));
        if (!changes.isEmpty()) {
            return Optional.of(new Write(Action.Verb.UPDATE, name, wanted, changes));
        }
        return empty && live.ready() && Objects.equals(live.status().open, 0)
                ? Optional.of(new Write(Action.Verb.DELETE, name, live, List.of()))
                : Optional.empty();
    }

    private static JsonNode view(IssueSet set, IssueSet wanted) {
        Map<String, String> labels = new TreeMap<>(set.getMetadata().getLabels());
        labels.keySet().retainAll(wanted.getMetadata().getLabels().keySet());
        return JSON.convertValue(set.getSpec(), ObjectNode.class)
                .set("metadataLabels", JSON.convertValue(labels, JsonNode.class));
    }

    /** The owner's sets by name, with those of our own writes that the cache does not show yet. */
    public Map<String, IssueSet> observe(CogwheelResource<?, ?> owner, Surroundings surroundings) {
        Map<String, IssueSet> sets = new TreeMap<>();
        surroundings
                .owned(owner, IssueSet.class)
                .forEach(set -> sets.put(set.getMetadata().getName(), set));
        recent.values()
                .removeIf(write -> write.at().plus(CACHE_LAG).isBefore(Instant.now())
                        || caughtUp(write, sets.get(write.set().getMetadata().getName())));
        recent.forEach((name, write) -> sets.put(name, write.set()));
        return sets;
    }

    private static boolean caughtUp(Recent write, @Nullable IssueSet cached) {
        if (cached == null || write.deleted()) {
            return write.deleted() && (cached == null || cached.isMarkedForDeletion());
        }
        return new BigInteger(cached.getMetadata().getResourceVersion())
                        .compareTo(new BigInteger(write.set().getMetadata().getResourceVersion()))
                >= 0;
    }

    public Pass.Applied apply(Write write) {
        IssueSet set = write.set();
        try {
            IssueSet stored = switch (write.verb()) {
                case CREATE -> client.resource(set).create();
                case UPDATE -> update(set);
                case DELETE, SKIP -> {
                    client.resource(set).delete();
                    IssueSet going = JSON.clone(set);
                    going.getMetadata().setDeletionTimestamp(Instant.now().toString());
                    yield going;
                }
            };
            recent.put(
                    set.getMetadata().getName(), new Recent(stored, write.verb() == Action.Verb.DELETE, Instant.now()));
            return new Pass.Applied.Done(
                    write.verb().word() + "d IssueSet " + set.getMetadata().getName());
        } catch (KubernetesClientException e) {
            recent.remove(set.getMetadata().getName());
            return new Pass.Applied.Failed(Failure.of(e));
        }
    }

    /** The patch is spelled out, because the client's own leaves out empty lists, and the set would never look right. */
    private IssueSet update(IssueSet wanted) {
        IssueSet live = client.resource(wanted).get();
        if (live == null) {
            return client.resource(wanted).create();
        }
        live.getMetadata().getLabels().putAll(wanted.getMetadata().getLabels());
        live.getMetadata().getAnnotations().putAll(wanted.getMetadata().getAnnotations());
        Map<String, Object> parts = Map.of(
                "/spec",
                        JSON.convertValue(wanted.getSpec(), ObjectNode.class)
                                .put("suspend", live.getSpec().suspend()),
                "/metadata/labels", live.getMetadata().getLabels(),
                "/metadata/annotations", live.getMetadata().getAnnotations());
        return client.resource(live)
                .patch(
                        PatchContext.of(PatchType.JSON),
                        JSON.asJson(parts.entrySet().stream()
                                .map(part -> Map.of("op", "add", "path", part.getKey(), "value", part.getValue()))
                                .toList()));
    }

    /** What the sets' own state means for their owner, unless all are Ready or suspended. */
    public static Optional<Pass.Verdict> verdict(Collection<IssueSet> sets) {
        List<IssueSet> unready = sets.stream()
                .filter(set -> !set.ready() && !set.getSpec().suspend())
                .toList();
        for (IssueSet set : unready) {
            Optional<Condition> stall =
                    set.status().condition(Condition.STALLED).filter(_ -> set.observed());
            if (stall.isPresent()) {
                return Optional.of(new Pass.Verdict.Troubled(new Failure.Terminal(
                                "IssueSetStalled",
                                "IssueSet " + set.getMetadata().getName() + ": "
                                        + stall.get().message())
                        .checkedEachInterval()));
            }
        }
        return unready.isEmpty()
                ? Optional.empty()
                : Optional.of(new Pass.Verdict.Busy("waiting for " + unready.size() + " of its IssueSets"));
    }
}
