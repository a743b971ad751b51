package dev.cogwheel.graph;

import static java.util.stream.Collectors.joining;

import dev.cogwheel.api.Kinds;
import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A part of the graph: what lies within {@code depth} edges of a node, in either direction, and passes the query.
 *
 * @param from a node's id, {@code KIND/NAME}, a name, an issue's {@code #NUMBER} or its URL; null for the whole graph
 */
public record Selection(Query query, @Nullable String from, int depth) {
    private static final int MAX_DEPTH = 100;

    public Selection {
        if (depth < 0 || depth > MAX_DEPTH) {
            throw new IllegalArgumentException("depth must be from 0 to " + MAX_DEPTH);
        }
    }

    /** The filter comes after the walk, so that a path may lead through nodes that are not shown. */
    public Graph of(Graph graph) {
        if (from == null) {
            return graph.only(query);
        }
        String start = find(graph, from).id();
        Set<String> reached = new HashSet<>(Set.of(start));
        List<String> frontier = List.of(start);
        for (int step = 0; step < depth; step++) {
            frontier = frontier.stream()
                    .flatMap(id -> Stream.concat(
                            graph.links(id).stream().map(Edge::target),
                            graph.backlinks(id).stream().map(Edge::source)))
                    .filter(reached::add)
                    .toList();
        }
        return graph.only(node -> node.id().equals(start) || (reached.contains(node.id()) && query.test(node)));
    }

    public Optional<Node> start(Graph graph) {
        return Optional.ofNullable(from).map(name -> find(graph, name));
    }

    private static Node find(Graph graph, String name) {
        List<Predicate<Node>> readings = List.of(
                node -> node.id().equals(name)
                        || name.equals(node.meta().path("url").asText(null)),
                node -> node.type() == Node.Type.RESOURCE && node.label().equals(name),
                node -> names(node).anyMatch(name::equalsIgnoreCase));
        List<Node> found = readings.stream()
                .map(reading -> graph.nodes().stream().filter(reading).toList())
                .filter(nodes -> !nodes.isEmpty())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the graph has no node " + Text.cut(name, 200)
                        + "; name one as KIND/NAME, or an issue as #NUMBER"));
        if (found.size() > 1) {
            throw new IllegalArgumentException(name + " names several nodes; give one of "
                    + found.stream().limit(10).map(Node::id).collect(joining(", ")));
        }
        return found.getFirst();
    }

    private static Stream<String> names(Node node) {
        Stream<String> sorts = Stream.concat(
                Stream.of(node.sort()),
                Kinds.named(node.sort()).stream().flatMap(type -> Kinds.aliases(type).stream()));
        List<String> names = new ArrayList<>(
                List.of(node.label(), node.id().split("/", 2)[1], node.id().split("/", 3)[2]));
        if (node.type() == Node.Type.ISSUE) {
            names.addAll(List.of(
                    "#" + node.meta().path("number"), node.meta().path("number").asText()));
        }
        return Stream.concat(
                names.stream(), sorts.flatMap(sort -> names.stream().map(name -> sort + "/" + name)));
    }
}
