package dev.cogwheel.graph;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.GraphCondition;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.Kinds;
import dev.cogwheel.issues.GraphSource;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Turns a condition on the graph of a set's own namespace into its items. */
public final class Conditions implements GraphSource {
    private static final int NAMED_NODES = 20;

    @Override
    public List<ObjectNode> items(IssueSet set, GraphCondition condition, Surroundings surroundings) {
        Query query = checked(condition);
        List<CogwheelResource<?, ?>> resources = new ArrayList<>();
        Kinds.ALL.forEach(
                type -> resources.addAll(surroundings.all(type, set.ref().namespace())));
        Graph graph = Graph.of(resources, Instant.now());
        Set<String> unseen = feedback(set, resources, graph);
        List<Node> matched = graph.nodes().stream()
                .filter(node -> !unseen.contains(node.id()) && query.test(node))
                .toList();
        int threshold = requireNonNullElse(condition.threshold(), 0);
        return switch (condition.condition()) {
            case ANY, ANY_WHERE -> matched.stream().map(Conditions::item).toList();
            case NONE -> summary(matched.isEmpty(), condition, matched);
            case COUNT_ABOVE -> summary(matched.size() > threshold, condition, matched);
            case COUNT_BELOW -> summary(matched.size() < threshold, condition, matched);
        };
    }

    private static Query checked(GraphCondition condition) {
        GraphCondition.Test test = condition.condition();
        if (test == GraphCondition.Test.ANY_WHERE && condition.match().isEmpty()) {
            throw invalid(GraphCondition.NEEDS_MATCH);
        }
        if ((condition.threshold() != null)
                != (test == GraphCondition.Test.COUNT_ABOVE || test == GraphCondition.Test.COUNT_BELOW)) {
            throw invalid(GraphCondition.NEEDS_THRESHOLD);
        }
        try {
            return Query.parse(condition.query(), condition.match());
        } catch (IllegalArgumentException e) {
            throw invalid(String.valueOf(e.getMessage()));
        }
    }

    /** The set itself with its signal, and the issues of every set that the graph feeds: two could feed each other. */
    private static Set<String> feedback(IssueSet set, List<CogwheelResource<?, ?>> resources, Graph graph) {
        String own = Survey.id(set.ref());
        Set<String> ids = new HashSet<>(Set.of(own));
        graph.backlinks(own).stream()
                .filter(edge -> edge.relation() == Edge.Relation.SIGNALS)
                .map(Edge::source)
                .forEach(ids::add);
        resources.stream()
                .filter(resource ->
                        resource.getSpec().readsNamespace() || resource.ref().equals(set.ref()))
                .flatMap(resource -> graph.links(Survey.id(resource.ref())).stream())
                .filter(edge -> edge.relation() == Edge.Relation.OWNS)
                .forEach(edge -> ids.add(edge.target()));
        return ids;
    }

    /** What changes with the clock is left out, or every pass would edit the issue. */
    private static ObjectNode item(Node node) {
        return node.meta()
                .deepCopy()
                .put("id", node.id())
                .put("label", node.label())
                .put("type", node.type().word())
                .put("sector", node.sector())
                .without(List.of("deposited_at", "half_life"));
    }

    private static List<ObjectNode> summary(boolean holds, GraphCondition condition, List<Node> matched) {
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("id", Text.fold(condition.condition().name()))
                .put("count", matched.size());
        Optional.ofNullable(condition.threshold()).ifPresent(threshold -> item.put("threshold", threshold));
        matched.stream().limit(NAMED_NODES).map(Node::id).forEach(item.putArray("nodes")::add);
        return holds ? List.of(item) : List.of();
    }

    private static Failure invalid(String problem) {
        return new Failure.Terminal("InvalidSpec", "spec.itemsFrom.graph: " + problem);
    }
}
