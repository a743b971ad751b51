package dev.cogwheel.mcp.tools;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.Names;
import dev.cogwheel.experiments.Runs;
import dev.cogwheel.experiments.report.Report;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Failure;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An Experiment as the tools show it. */
final class ExperimentViews {
    private ExperimentViews() {}

    static ObjectNode summary(Experiment experiment) {
        ExperimentStatus.Run run = experiment.status().lastRun;
        int verdicts = run == null ? 0 : run.passed() + run.failed();
        ObjectNode summary = common(experiment)
                .put("id", experiment.ref().name())
                .put("trial_count", run == null ? 0 : run.total())
                .put("has_pass_rate", verdicts > 0);
        if (run != null && verdicts > 0) {
            summary.put("pass_rate", (double) run.passed() / verdicts);
        }
        return summary.without(Stream.of("baseline_pinned", "last_run_at")
                .filter(field -> summary.path(field).asText().isEmpty())
                .toList());
    }

    static ObjectNode status(KubernetesClient client, Experiment experiment) {
        ExperimentStatus status = experiment.status();
        String request = experiment.getMetadata().getAnnotations().get(Names.RUN_REQUEST);
        ObjectNode view = common(experiment)
                .put("experiment_id", experiment.ref().name())
                .put("in_flight", inFlight(experiment))
                .put("run_pending", request != null && !request.equals(status.lastHandledRunAt))
                .put("baseline_run", requireNonNullElse(status.baselineRun, ""));
        view.set("last_run", tree(status.lastRun));
        view.set("variants", tree(status.variants));
        view.set(
                "variant_keys",
                tree(status.variants.stream().map(ExperimentStatus.Variant::key).toList()));
        view.set(
                "task_ids",
                tree(experiment.getSpec().tasks().stream()
                        .map(task -> task.id())
                        .toList()));
        view.putObject("scorecard");
        if (status.lastRun != null) {
            try {
                addScorecard(view, Runs.report(experiment.ref().name(), Runs.stored(client, experiment), null));
            } catch (KubernetesClientException | Failure | IllegalArgumentException e) {
                view.putArray(KnowledgeTools.LEFT_OUT).add("scorecard: " + Protocol.message(e));
            }
        }
        return view;
    }

    /** The trials that the run under way has still to record. */
    static int inFlight(Experiment experiment) {
        ExperimentStatus.Run run = experiment.status().lastRun;
        return run == null
                        || run.complete()
                        || experiment
                                .status()
                                .condition(Condition.RECONCILING)
                                .filter(Condition::holds)
                                .isEmpty()
                ? 0
                : run.total() - run.passed() - run.failed() - run.errored();
    }

    private static ObjectNode common(Experiment experiment) {
        ExperimentStatus status = experiment.status();
        var annotations = experiment.getMetadata().getAnnotations();
        String inSpec = experiment.getSpec().baselineRun();
        return ClusterTools.health(experiment)
                .put(
                        "title",
                        annotations.getOrDefault(
                                "kubernetes.io/description", experiment.ref().name()))
                .put("auto_reconcile", experiment.getSpec().autoReconcile())
                .put("baseline_pinned", inSpec.isEmpty() ? annotations.getOrDefault(Names.PIN_BASELINE, "") : inSpec)
                .put("last_run_at", status.lastRun == null ? "" : status.lastRun.startedAt())
                .put("regressions", requireNonNullElse(status.regressions, 0));
    }

    /** A cell is true if every verdict in it is a pass, false if one is not, and null while it has none. */
    private static void addScorecard(ObjectNode view, Report report) {
        List<String> variants = Stream.concat(
                        report.variants().stream().map(ExperimentStatus.Variant::key),
                        report.trials().stream().map(Trial::variant))
                .distinct()
                .toList();
        view.set("variant_keys", tree(variants));
        view.set("task_ids", tree(report.prompts().keySet()));
        ObjectNode scorecard = view.putObject("scorecard");
        variants.forEach(variant -> report.prompts().keySet().forEach(scorecard.withObjectProperty(variant)::putNull));
        for (Trial trial : report.trials()) {
            if (!trial.retry() && trial.verdict() != Trial.Verdict.ERRORED) {
                ObjectNode row = scorecard.withObjectProperty(trial.variant());
                JsonNode before = row.path(trial.task());
                row.put(
                        trial.task(),
                        trial.verdict() == Trial.Verdict.PASSED && (!before.isBoolean() || before.asBoolean()));
            }
        }
    }

    private static JsonNode tree(@Nullable Object value) {
        return Clusters.serialization().convertValue(value, JsonNode.class);
    }
}
