package dev.cogwheel.graph;

import static java.util.stream.Collectors.joining;

import dev.cogwheel.text.Text;
import java.util.HashMap;
import java.util.Map;

/** The graph as a Mermaid flowchart. */
public final class MermaidView {
    private MermaidView() {}

    public static String of(Graph graph) {
        StringBuilder out = new StringBuilder("flowchart LR\n  classDef troubled stroke:#c62828,stroke-width:3px\n");
        Map<String, String> handles = new HashMap<>();
        for (Node node : graph.nodes()) {
            handles.put(node.id(), "n" + handles.size());
            out.append("  %s[\"%s %s%s\"]%s\n"
                    .formatted(
                            handles.get(node.id()),
                            node.sort(),
                            inert(node.label()),
                            node.condition().isEmpty() ? "" : "<br>" + node.condition(),
                            node.strength() >= Survey.TROUBLE ? ":::troubled" : ""));
        }
        graph.edges()
                .forEach(edge -> out.append("  %s -->|%s| %s\n"
                        .formatted(
                                handles.get(edge.source()), edge.relation().phrase(true), handles.get(edge.target()))));
        return out.toString();
    }

    /** Whatever could be Mermaid's syntax, Markdown or HTML becomes a character's number. */
    private static String inert(String text) {
        return Text.oneLine(text)
                .codePoints()
                .mapToObj(c ->
                        Character.isLetterOrDigit(c) || " ./-".indexOf(c) >= 0 ? Character.toString(c) : "#" + c + ";")
                .collect(joining());
    }
}
