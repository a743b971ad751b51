package dev.cogwheel.mcp.tools;

import static dev.cogwheel.mcp.tools.Parameter.NAMESPACE;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.api.Names;
import dev.cogwheel.experiments.Runs;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.List;

/** The tools that list, run and pin Experiments. */
final class ExperimentTools {
    private static final Parameter ID = Parameter.required(
            "experiment_id", Parameter.Type.NAME, "The Experiment's name, from cog_list_experiments.");
    private static final Parameter RUN =
            Parameter.required("run_id", Parameter.Type.NAME, "A complete run, such as run-3.");
    private static final Parameter TARGET = Parameter.optional(
            "target",
            Parameter.Type.TEXT,
            "A model that you expect it to run against. The call is refused if the Experiment does not name it.");
    private static final Parameter FORCE = Parameter.optional(
            "force", Parameter.Type.SWITCH, "Runs although a run is under way, or the circuit breaker is open.");

    private ExperimentTools() {}

    static List<Tool> all() {
        return List.of(
                new Tool(
                        "cog_list_experiments",
                        "List Experiments",
                        Tool.Effect.READS,
                        "Lists the Experiments of a namespace, with their health and the pass rate of their newest run.",
                        List.of(NAMESPACE),
                        call -> call.inCluster(client -> list(call, client))),
                new Tool(
                        "cog_get_experiment_status",
                        "Show an Experiment's results",
                        Tool.Effect.READS,
                        "Shows an Experiment's newest run: its progress, its regressions, and which variant passes which task.",
                        List.of(ID, NAMESPACE),
                        call -> call.inCluster(client -> ExperimentViews.status(client, find(call, client)))),
                new Tool(
                        "cog_run_experiment",
                        "Run an Experiment",
                        Tool.Effect.SPENDS,
                        "Requests a run, which spends model tokens, and returns at once. Follow it with cog_get_experiment_status.",
                        List.of(ID, TARGET, FORCE, NAMESPACE),
                        call -> call.inCluster(client -> run(call, client))),
                new Tool(
                        "cog_pin_baseline",
                        "Pin a baseline",
                        Tool.Effect.SETS,
                        "Makes a run the baseline that later ones are compared with. Regression issues may open or close as a result.",
                        List.of(ID, RUN, NAMESPACE),
                        call -> call.inCluster(client -> pin(call, client))));
    }

    private static ObjectNode list(ToolCall call, KubernetesClient client) {
        List<Experiment> experiments = client.resources(Experiment.class)
                .inNamespace(call.namespace())
                .list()
                .getItems();
        ObjectNode answer = JsonNodeFactory.instance.objectNode().put("count", experiments.size());
        ArrayNode rows = answer.putArray("experiments");
        experiments.forEach(experiment -> rows.add(ExperimentViews.summary(experiment)));
        return answer;
    }

    private static ObjectNode run(ToolCall call, KubernetesClient client) {
        Experiment experiment = find(call, client);
        call.optional(TARGET).ifPresent(target -> requireTarget(experiment.getSpec(), target));
        boolean force = call.value(FORCE).asBoolean();
        ObjectNode answer = done(call).put("force", force).put("trigger_file", Names.RUN_REQUEST);
        if (!force && ExperimentViews.inFlight(experiment) > 0) {
            return answer.put("requested", false)
                    .put("message", "a run is under way, so no other was requested; force replaces it");
        }
        experiment
                .status()
                .condition(Condition.READY)
                .filter(ready -> !force && ready.reason().equals("CircuitOpen"))
                .ifPresent(ready -> {
                    throw new IllegalArgumentException(
                            "the circuit breaker is open; set force to run all the same: " + ready.message());
                });
        return answer.put("requested", true)
                .put("requested_at", Runs.request(client, experiment))
                .put("message", "a run is requested; follow it with cog_get_experiment_status");
    }

    /** To run another model than the one asked for would spend money on the wrong answer. */
    private static void requireTarget(ExperimentSpec spec, String target) {
        if (!target.equals(spec.target().model()) && !spec.models().contains(target)) {
            throw new IllegalArgumentException("target: the Experiment does not name the model " + Text.cut(target, 200)
                    + "; leave target out, or change spec.target or spec.models");
        }
    }

    private static ObjectNode pin(ToolCall call, KubernetesClient client) {
        Runs.pin(client, find(call, client), call.text(RUN));
        return done(call)
                .put("run_id", call.text(RUN))
                .put("message", call.text(RUN) + " is the baseline of " + call.text(ID));
    }

    private static ObjectNode done(ToolCall call) {
        return JsonNodeFactory.instance.objectNode().put("ok", true).put("experiment_id", call.text(ID));
    }

    private static Experiment find(ToolCall call, KubernetesClient client) {
        String namespace = call.namespace();
        Experiment experiment = client.resources(Experiment.class)
                .inNamespace(namespace)
                .withName(call.text(ID))
                .get();
        if (experiment == null) {
            throw new IllegalArgumentException(
                    "namespace " + namespace + " has no Experiment " + call.text(ID) + "; see cog_list_experiments");
        }
        return experiment;
    }
}
