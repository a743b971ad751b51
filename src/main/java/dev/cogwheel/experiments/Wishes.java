package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogdocSource;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.api.Names;
import dev.cogwheel.experiments.cogdocs.GitCogdocs;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.Surroundings;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns an Experiment, with its cogdocs and inputs, into a wish. The matrix is built again only when one of them changed. */
final class Wishes {
    private final GitHubClients github;
    private final GitCogdocs cogdocs = new GitCogdocs();
    private @Nullable Wish last;
    private @Nullable String commit;

    Wishes(GitHubClients github) {
        this.github = github;
    }

    @Nullable
    String commit() {
        return commit;
    }

    Wish read(Experiment experiment, Occasion occasion, Surroundings surroundings) {
        return read(experiment, occasion, surroundings, Inputs.inCluster(experiment, surroundings));
    }

    Wish read(Experiment experiment, Occasion occasion, Surroundings surroundings, Inputs inputs) {
        Map<String, String> annotations = experiment.getMetadata().getAnnotations();
        String request = annotations.getOrDefault(Names.RUN_REQUEST, "");
        ExperimentSpec spec = experiment.getSpec();
        CogdocSource source = spec.source();
        commit = null;
        if (source != null) {
            // A request often follows a push, and must not run the files from before it.
            Instant freshSince = last != null && last.request().equals(request) ? occasion.freshSince() : Instant.now();
            GitCogdocs.Loaded loaded = cogdocs.load(
                    github.clientFor(
                            source.github(), experiment.ref().namespace(), surroundings, occasion.freshSince()),
                    source,
                    freshSince);
            ObjectNode merged = ((ObjectNode) Json.tree(spec)).setAll(loaded.fields());
            spec = Json.convert(
                    spec.baselineVariant().isEmpty() ? merged : merged.put("baselineVariant", spec.baselineVariant()),
                    ExperimentSpec.class);
            commit = loaded.commit();
        }
        Definition definition = Definition.of(spec, inputs::fingerprints);
        Matrix matrix = last != null
                        && last.spec().equals(spec)
                        && last.matrix().definition.equals(definition)
                ? last.matrix()
                : new Matrix(definition, spec.budget().maxTrials());
        String pin =
                spec.baselineRun().isEmpty() ? annotations.getOrDefault(Names.PIN_BASELINE, "") : spec.baselineRun();
        last = new Wish(
                spec,
                matrix,
                request,
                pin,
                requireNonNullElse(experiment.getMetadata().getGeneration(), 0L));
        return last;
    }
}
