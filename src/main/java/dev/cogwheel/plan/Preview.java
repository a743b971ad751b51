package dev.cogwheel.plan;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.experiments.ExperimentPreview;
import dev.cogwheel.experiments.Runs;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.graph.Conditions;
import dev.cogwheel.issues.IssueSetKind;
import dev.cogwheel.modalities.ModalityPreview;
import dev.cogwheel.paths.PathPreview;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.store.FileTable;
import dev.cogwheel.store.MemoryTable;
import dev.cogwheel.store.Table;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Plans manifests of every kind. It reads nothing but what it is given here.
 *
 * @param environment where credentials may come from
 * @param localRuns the folder of {@code run -f}
 */
public record Preview(
        ClusterChoice cluster, Map<String, String> environment, GitHubClients github, Optional<Path> localRuns) {

    public List<PlanReport> of(Manifests manifests) {
        manifests.requireAdmissible();
        IssueSetKind issueSets = new IssueSetKind(github, new Conditions());
        try (LocalSurroundings surroundings = new LocalSurroundings(
                manifests,
                cluster,
                environment,
                resource -> resource instanceof IssueSet set ? issueSets.claim(set) : Optional.empty())) {
            Planners planners = new Planners(List.of(
                    issueSets,
                    new PathPreview(github),
                    new ExperimentPreview(github, experiment -> history(experiment, surroundings.namedCluster())),
                    new ModalityPreview(surroundings::namedCluster)));
            Occasion occasion = Occasion.askedAt(Instant.now());
            return PlanOrder.of(manifests.resources()).stream()
                    .map(resource -> planners.plan(resource, occasion, surroundings))
                    .toList();
        }
    }

    /** The runs in a cluster that the user named, or else those of {@code run -f}. */
    private Table history(Experiment experiment, Optional<KubernetesClient> named) {
        if (named.isEmpty()) {
            return localRuns
                    .<Table>map(folder ->
                            FileTable.read(Runs.file(folder, experiment.ref().name())))
                    .orElseGet(MemoryTable::new);
        }
        Experiment live = named.get().resource(experiment).get();
        return live == null ? new MemoryTable() : Runs.stored(named.get(), live);
    }
}
