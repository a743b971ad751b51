package dev.cogwheel.graph;

import static java.util.stream.Collectors.joining;

import dev.cogwheel.text.Text;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The graph as a tree for a terminal. Each node is unfolded once. */
public final class TreeView {
    private record Branch(String phrase, Node node) {}

    private final Graph graph;
    private final boolean severalSectors;
    private final Map<String, Edge> reachedBy = new HashMap<>();
    private final Set<String> placed = new HashSet<>();
    private final StringBuilder out = new StringBuilder();

    private TreeView(Graph graph) {
        this.graph = graph;
        this.severalSectors =
                graph.nodes().stream().map(Node::sector).distinct().count() > 1;
    }

    /** From a node, by the shortest way to each other; or else from the resources that nothing owns, along ownership. */
    public static String of(Graph graph, Optional<Node> start) {
        TreeView view = new TreeView(graph);
        start.ifPresent(view::radiate);
        graph.nodes().stream()
                .sorted(Comparator.comparing(Node::sector)
                        .thenComparing(Node::type)
                        .thenComparing(view::owned))
                .filter(node -> !view.placed.contains(node.id()))
                .forEachOrdered(node -> view.print("", "", new Branch("", node), view::held));
        return view.out.toString();
    }

    private void radiate(Node start) {
        Set<String> seen = new HashSet<>(Set.of(start.id()));
        for (Deque<String> queue = new ArrayDeque<>(seen); !queue.isEmpty(); ) {
            String id = queue.remove();
            edgesOf(id).filter(edge -> seen.add(other(edge, id))).forEachOrdered(edge -> {
                reachedBy.put(other(edge, id), edge);
                queue.add(other(edge, id));
            });
        }
        print(
                "",
                "",
                new Branch("", start),
                node -> branches(node, edge -> edge.equals(reachedBy.get(other(edge, node.id())))));
    }

    /** What a node points at, and what points at it with no place of its own. */
    private List<Branch> held(Node node) {
        return branches(
                node,
                edge -> edge.source().equals(node.id())
                        ? node.type() == Node.Type.RESOURCE
                        : edge.relation() != Edge.Relation.OWNS
                                && graph.node(edge.source()).type() != Node.Type.RESOURCE
                                && node.type() != Node.Type.SIGNAL);
    }

    private List<Branch> branches(Node node, Predicate<Edge> shown) {
        return edgesOf(node.id())
                .filter(shown)
                .map(edge -> new Branch(
                        edge.relation().phrase(edge.source().equals(node.id())) + " ",
                        graph.node(other(edge, node.id()))))
                .toList();
    }

    private void print(String lead, String indent, Branch branch, Function<Node, List<Branch>> below) {
        Node node = branch.node();
        // A resource that is only referred to has its own place further up or down.
        boolean unfolds = (node.type() != Node.Type.RESOURCE
                        || reachedBy.containsKey(node.id())
                        || Set.of("", "owns ").contains(branch.phrase()))
                && placed.add(node.id());
        String detail = unfolds
                ? Stream.of("path", "key", "message")
                        .map(field -> node.meta().path(field).asText(""))
                        .filter(text -> !text.isEmpty() && !text.equals(node.label()))
                        .collect(joining(": "))
                : "";
        String line = branch.phrase() + node.sort() + " " + (severalSectors ? node.sector() + "/" : "") + node.label()
                + (node.condition().isEmpty() ? "" : " [" + node.condition() + "]") + " " + Text.cut(detail, 120);
        out.append(lead).append(Text.oneLine(line)).append('\n');
        List<Branch> branches = unfolds ? below.apply(node) : List.of();
        for (int i = 0; i < branches.size(); i++) {
            boolean last = i == branches.size() - 1;
            print(indent + (last ? "└─ " : "├─ "), indent + (last ? "   " : "│  "), branches.get(i), below);
        }
    }

    private boolean owned(Node node) {
        return graph.backlinks(node.id()).stream().anyMatch(edge -> edge.relation() == Edge.Relation.OWNS);
    }

    private Stream<Edge> edgesOf(String id) {
        return Stream.concat(graph.links(id).stream(), graph.backlinks(id).stream());
    }

    private static String other(Edge edge, String id) {
        return edge.source().equals(id) ? edge.target() : edge.source();
    }
}
