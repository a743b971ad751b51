package dev.cogwheel.mcp.tools;

import static dev.cogwheel.mcp.tools.Parameter.NAMESPACE;
import static dev.cogwheel.mcp.tools.Parameter.optional;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Kinds;
import dev.cogwheel.graph.Graph;
import dev.cogwheel.graph.Query;
import dev.cogwheel.graph.Selection;
import dev.cogwheel.reconcile.Clusters;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The tools that show resources of every kind. */
final class ClusterTools {
    private static final int MAX_RESOURCES = 200;
    private static final int MAX_GRAPH_CHARACTERS = 1 << 20;

    private static final Parameter ALL = optional("all_namespaces", Parameter.Type.SWITCH, "Looks in every namespace.");
    private static final Parameter QUERY = optional(
            "query",
            Parameter.Type.TEXT,
            "Filters joined by &, such as type=resource&tag=a,b&sector=NAMESPACE&min_strength=2.");
    private static final Parameter META =
            optional("meta", Parameter.Type.PAIRS, "Values that a node's meta must have.");
    private static final Parameter FROM =
            optional("from", Parameter.Type.TEXT, "A node to expand from: its id, KIND/NAME, or an issue's #NUMBER.");
    private static final Parameter DEPTH =
            optional("depth", Parameter.Type.COUNT, "How many edges to follow from that node. Default: 2.");

    private ClusterTools() {}

    static List<Tool> all(String version) {
        return List.of(
                new Tool(
                        "cog_status",
                        "Show what is healthy",
                        Tool.Effect.READS,
                        "Shows the health of each Cogwheel resource, with the reason where it is not ready, and how much expertise this session has had.",
                        List.of(NAMESPACE, ALL),
                        call -> status(call, version)),
                new Tool(
                        "cog_graph",
                        "Show how resources relate",
                        Tool.Effect.READS,
                        "Returns Cogwheel's resources and what they own or touch (issues, runs, repositories, workers) as nodes and edges. It answers which push opened an issue, and what waits on a module.",
                        List.of(QUERY, META, FROM, DEPTH, NAMESPACE, ALL),
                        ClusterTools::graph));
    }

    private static ObjectNode status(ToolCall call, String version) {
        ObjectNode status = JsonNodeFactory.instance.objectNode().put("version", version);
        status.set("session", call.caller().session().status());
        call.glance(
                        client -> resources(call, client),
                        why -> status.putArray(KnowledgeTools.LEFT_OUT).add("resources: " + why))
                .ifPresent(resources -> {
                    status.put("count", resources.size())
                            .put(
                                    "ready",
                                    resources.stream()
                                            .filter(CogwheelResource::ready)
                                            .count());
                    ArrayNode rows = status.putArray("resources");
                    resources.stream()
                            .sorted(Comparator.comparing(CogwheelResource::ready))
                            .limit(MAX_RESOURCES)
                            .forEach(resource -> rows.add(health(resource)
                                    .put("kind", resource.ref().kind())
                                    .put("namespace", resource.ref().namespace())
                                    .put("name", resource.ref().name())));
                    if (resources.size() > MAX_RESOURCES) {
                        status.putArray(KnowledgeTools.LEFT_OUT).add("resources after the first " + MAX_RESOURCES);
                    }
                });
        return status;
    }

    static ObjectNode health(CogwheelResource<?, ?> resource) {
        ObjectNode health = Clusters.serialization()
                .convertValue(resource.status(), ObjectNode.class)
                .retain("health", "sync", "operation")
                .put("ready", resource.ready());
        resource.status()
                .condition(Condition.READY)
                .ifPresent(ready -> health.put("reason", ready.reason()).put("message", ready.message()));
        return health;
    }

    private static ObjectNode graph(ToolCall call) {
        Map<String, String> meta = new HashMap<>();
        call.value(META).forEachEntry((key, value) -> meta.put(key, value.asText()));
        Selection selection = new Selection(
                Query.parse(call.text(QUERY), meta),
                call.optional(FROM).orElse(null),
                call.optional(DEPTH).isPresent() ? call.value(DEPTH).asInt() : 2);
        ObjectNode graph = selection
                .of(Graph.of(call.inCluster(client -> resources(call, client)), Instant.now()))
                .json();
        if (graph.toString().length() > MAX_GRAPH_CHARACTERS) {
            throw new IllegalArgumentException("this graph of "
                    + graph.path("nodes").size() + " nodes is larger than 1 MiB; narrow it with query, meta or from");
        }
        return graph;
    }

    private static List<? extends CogwheelResource<?, ?>> resources(ToolCall call, KubernetesClient client) {
        return Kinds.list(client, call.value(ALL).asBoolean() ? null : call.namespace());
    }
}
