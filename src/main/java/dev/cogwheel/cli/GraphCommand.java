package dev.cogwheel.cli;

import static java.util.stream.Collectors.joining;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.Kinds;
import dev.cogwheel.graph.Graph;
import dev.cogwheel.graph.HtmlView;
import dev.cogwheel.graph.MermaidView;
import dev.cogwheel.graph.Query;
import dev.cogwheel.graph.Selection;
import dev.cogwheel.graph.TreeView;
import dev.cogwheel.reconcile.Clusters;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "graph", description = "Shows the resources, and what they own, wait for and use.", sortOptions = false)
@io.quarkus.runtime.annotations.RegisterForReflection
final class GraphCommand implements Runnable {
    enum Format {
        TREE,
        JSON,
        YAML,
        MERMAID,
        HTML
    }

    @Spec
    CommandSpec command;

    @Parameters(
            arity = "0..1",
            paramLabel = "NODE",
            description = "Where to start: KIND/NAME, an issue's #NUMBER or URL, or a node's id.")
    @Nullable
    String from;

    @Option(names = "--depth", paramLabel = "N", description = "How many edges to follow from NODE. Default: 2.")
    int depth = 2;

    @Option(names = "--type", paramLabel = "A,B", description = "Only these types or kinds.")
    List<String> types = new ArrayList<>();

    @Option(names = "--sector", paramLabel = "A,B", description = "Only these namespaces.")
    List<String> sectors = new ArrayList<>();

    @Option(names = "--tag", paramLabel = "A,B", description = "Only nodes with one of these tags.")
    List<String> tags = new ArrayList<>();

    @Option(
            names = {"--min-strength", "--min_strength"},
            paramLabel = "N",
            description = "Only nodes at least this strong, from 0 to 10.")
    @Nullable
    String minStrength;

    @Option(names = "--meta", paramLabel = "KEY=VALUE", description = "Only nodes whose meta has this value.")
    Map<String, String> meta = new HashMap<>();

    @Option(
            names = "--query",
            paramLabel = "QUERY",
            description = "The same filters as an IssueSet writes them: type=resource&tag=Degraded.")
    String query = "";

    @Option(
            names = {"-A", "--all-namespaces"},
            description = "Reads every namespace.")
    boolean everywhere;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description = "tree, json, yaml, mermaid or html.")
    Format format = Format.TREE;

    @Mixin
    UserOptions options;

    @Override
    public void run() {
        String flags = Map.of(
                        "type",
                        types,
                        "sector",
                        sectors,
                        "tag",
                        tags,
                        "min_strength",
                        Stream.ofNullable(minStrength).toList())
                .entrySet()
                .stream()
                .filter(flag -> !flag.getValue().isEmpty())
                .map(flag -> "&" + flag.getKey() + "=" + String.join(",", flag.getValue()))
                .collect(joining());
        Selection selection = new Selection(Query.parse(query + flags, meta), from, depth);
        Graph whole = Graph.of(resources(selection.query()), Instant.now());
        Graph graph = selection.of(whole);
        if (graph.nodes().isEmpty() && format == Format.TREE) {
            command.commandLine().getErr().println("No nodes found.");
        }
        command.commandLine()
                .getOut()
                .append(
                        switch (format) {
                            case TREE -> TreeView.of(graph, selection.start(whole));
                            case JSON -> Output.json(graph.json());
                            case YAML -> Output.yaml(graph.json());
                            case MERMAID -> MermaidView.of(graph);
                            case HTML -> HtmlView.of(graph);
                        })
                .flush();
    }

    /** A sector is a namespace, so naming one is enough to read it. */
    private List<CogwheelResource<?, ?>> resources(Query filter) {
        try (KubernetesClient client = Clusters.client(options.cluster.config())) {
            if (options.namespace == null && !everywhere && !filter.sectors().isEmpty()) {
                return filter.sectors().stream()
                        .flatMap(sector -> Kinds.list(client, sector).stream())
                        .toList();
            }
            return Kinds.list(client, everywhere ? null : options.namespace());
        }
    }
}
