package dev.cogwheel.experiments;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.Names;
import dev.cogwheel.experiments.report.Report;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Urls;
import dev.cogwheel.reconcile.Annotations;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.store.Store;
import dev.cogwheel.store.Table;
import dev.cogwheel.supervisor.Modules;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What commands do with an Experiment's runs: read them from a cluster or a folder, and run with no cluster. */
public final class Runs {
    private static final String LOCAL_PIN = "m/local-pin";

    private Runs() {}

    public static Table stored(KubernetesClient client, Experiment experiment) {
        return new Store(client).read(experiment, ExperimentKind.TABLE);
    }

    public static Path file(Path folder, String experiment) {
        return folder.resolve(Urls.encode(experiment) + ".runs");
    }

    /** The named run, or else the newest. */
    public static Report report(String experiment, Table table, @Nullable String run) {
        History history = new History(table, History.BUDGET);
        List<RunHeader> runs = history.runs();
        RunHeader chosen = (run == null ? runs.reversed().stream().findFirst() : history.run(run))
                .orElseThrow(() -> new IllegalArgumentException(experiment
                        + (runs.isEmpty()
                                ? " has no run yet"
                                : " has no " + run + "; it keeps "
                                        + runs.stream().map(RunHeader::id).collect(joining(", ")))));
        return Results.of(history, chosen).report(experiment, history);
    }

    public static void requireComplete(Table table, String run) {
        Laboratory laboratory = new Laboratory(table, () -> {});
        if (laboratory
                .history
                .run(run)
                .filter(header -> header.state() == RunHeader.State.COMPLETE)
                .isEmpty()) {
            throw new IllegalArgumentException(
                    run + " is no complete run that is kept; those are: " + laboratory.completeRuns());
        }
    }

    /** Asks the operator for a run, and gives the value that status will echo. */
    public static String request(KubernetesClient client, Experiment experiment) {
        if (experiment.getSpec().suspend() || experiment.getSpec().dryRun()) {
            throw new IllegalArgumentException(experiment.ref().name() + " is suspended or a dry run");
        }
        String request = Instant.now().toString();
        annotate(client, experiment, Names.RUN_REQUEST, request);
        return request;
    }

    public static void pin(KubernetesClient client, Experiment experiment, String run) {
        if (!experiment.getSpec().baselineRun().isEmpty()) {
            throw new IllegalArgumentException("spec.baselineRun wins over a pin; change it there");
        }
        requireComplete(stored(client, experiment), run);
        annotate(client, experiment, Names.PIN_BASELINE, run);
    }

    private static void annotate(KubernetesClient client, Experiment experiment, String name, String value) {
        client.resource(experiment).patch(PatchContext.of(PatchType.JSON_MERGE), Annotations.patch(name, value));
    }

    public static void pinLocally(Table table, String run) {
        requireComplete(table, run);
        table.put(LOCAL_PIN, run);
        new History(table, History.BUDGET).set(History.Fact.PIN, run);
    }

    /**
     * Takes every step that the operator would, in this process.
     *
     * @param incremental reuses the answers of cells that have not changed
     */
    public static void runLocally(
            Experiment experiment,
            Table table,
            boolean incremental,
            Surroundings surroundings,
            GitHubClients github,
            Network network,
            Modules modules,
            Consumer<ExperimentStatus.Run> progress)
            throws InterruptedException {
        Inputs inputs = Inputs.local(experiment, surroundings);
        Wish read = new Wishes(github).read(experiment, Occasion.askedAt(Instant.now()), surroundings, inputs);
        // Each call is a new generation, which lifts a stop.
        ExperimentSpec spec = Json.convert(
                ((ObjectNode) Json.tree(read.spec())).put("autoReconcile", true).put("refreshAfter", ""),
                ExperimentSpec.class);
        Wish wish = new Wish(
                spec,
                read.matrix(),
                incremental ? "" : UUID.randomUUID().toString(),
                read.pin().isEmpty() ? table.get(LOCAL_PIN).orElse("") : read.pin(),
                System.currentTimeMillis());
        Laboratory laboratory = new Laboratory(table, () -> {});
        laboratory.align(wish);
        for (Optional<Step> step = laboratory.plan(wish); step.isPresent(); step = laboratory.plan(wish)) {
            Laboratory.Active active = laboratory.start(
                    wish,
                    step.get(),
                    new Hearing(inputs, modules),
                    new Crew.Threads(new Bench(
                            wish.matrix(), spec.concurrency(), experiment.ref().namespace(), surroundings, network)));
            while (!active.thread().join(Duration.ofMillis(200))) {
                progress.accept(active.recorder().progress());
            }
        }
    }
}
