package dev.cogwheel.graph;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogwheelResource;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Nodes in the order of their ids, and the edges between them. */
public final class Graph {
    private static final int MOST_CONNECTED = 10;

    private final SortedMap<String, Node> nodes = new TreeMap<>();
    private final List<Edge> edges;
    private final Map<String, List<Edge>> bySource;
    private final Map<String, List<Edge>> byTarget;

    Graph(Collection<Node> given, Collection<Edge> candidates) {
        given.forEach(node -> nodes.put(node.id(), node));
        this.edges = candidates.stream()
                .filter(edge -> nodes.containsKey(edge.source()) && nodes.containsKey(edge.target()))
                .distinct()
                .sorted(Comparator.comparing(Edge::source)
                        .thenComparing(Edge::relation)
                        .thenComparing(Edge::target))
                .toList();
        this.bySource = edges.stream().collect(Collectors.groupingBy(Edge::source));
        this.byTarget = edges.stream().collect(Collectors.groupingBy(Edge::target));
    }

    public static Graph of(List<? extends CogwheelResource<?, ?>> resources, Instant now) {
        return new Survey(now).of(resources);
    }

    public Collection<Node> nodes() {
        return nodes.values();
    }

    public List<Edge> edges() {
        return edges;
    }

    Node node(String id) {
        return requireNonNull(nodes.get(id));
    }

    List<Edge> links(String id) {
        return bySource.getOrDefault(id, List.of());
    }

    List<Edge> backlinks(String id) {
        return byTarget.getOrDefault(id, List.of());
    }

    Graph only(Predicate<Node> kept) {
        return new Graph(nodes().stream().filter(kept).toList(), edges);
    }

    public ObjectNode json() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.putArray("nodes").addAll(nodes().stream().map(this::json).toList());
        ArrayNode links = json.putArray("edges");
        edges.forEach(edge -> links.addObject()
                .put("source", edge.source())
                .put("target", edge.target())
                .put("relation", edge.relation().word()));
        ObjectNode stats =
                json.putObject("stats").put("total_nodes", nodes.size()).put("total_edges", edges.size());
        tally(
                stats.putObject("nodes_by_type"),
                nodes().stream().map(node -> node.type().word()));
        tally(stats.putObject("nodes_by_sector"), nodes().stream().map(Node::sector));
        tally(
                stats.putObject("edges_by_relation"),
                edges.stream().map(edge -> edge.relation().word()));
        byTarget.keySet().stream()
                .sorted(Comparator.comparingInt((String id) -> -backlinks(id).size())
                        .thenComparing(Comparator.naturalOrder()))
                .limit(MOST_CONNECTED)
                .forEach(stats.putArray("most_connected")::add);
        return json;
    }

    private ObjectNode json(Node node) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("id", node.id())
                .put("label", node.label())
                .put("entity_type", node.type().word())
                .put("sector", node.sector());
        node.tags().forEach(json.putArray("tags")::add);
        json.put("strength", node.strength())
                .put("backref_count", backlinks(node.id()).size());
        backlinks(node.id()).stream().map(Edge::source).distinct().forEach(json.putArray("backlinks")::add);
        return json.set("meta", node.meta());
    }

    private static void tally(ObjectNode counts, Stream<String> words) {
        words.sorted().forEach(word -> counts.put(word, counts.path(word).asInt() + 1));
    }
}
