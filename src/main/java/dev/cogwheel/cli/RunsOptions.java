package dev.cogwheel.cli;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.api.Experiment;
import dev.cogwheel.experiments.Runs;
import dev.cogwheel.reconcile.Clusters;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where an Experiment's runs are: in a cluster, or in the folder of {@code run -f}. */
@io.quarkus.runtime.annotations.RegisterForReflection
final class RunsOptions {
    static final Path DEFAULT_FOLDER = Path.of(".cogwheel");

    @Mixin
    UserOptions user;

    @Option(
            names = "--history",
            paramLabel = "DIR",
            arity = "0..1",
            fallbackValue = ".cogwheel",
            description = "The folder of local runs. Default: .cogwheel, for run -f and where there is no cluster.")
    @Nullable
    Path folder;

    Path file(String experiment) {
        return Runs.file(requireNonNullElse(folder, DEFAULT_FOLDER), experiment);
    }

    boolean local() {
        return folder != null || !user.cluster.available();
    }

    KubernetesClient client() {
        return Clusters.client(user.cluster.config());
    }

    Experiment experiment(KubernetesClient client, String name) {
        Experiment experiment = client.resources(Experiment.class)
                .inNamespace(user.namespace())
                .withName(name)
                .get();
        if (experiment == null) {
            throw new IllegalArgumentException("namespace " + user.namespace() + " has no Experiment " + name
                    + (Files.exists(file(name)) ? "; add --history for the local one" : ""));
        }
        return experiment;
    }
}
