package dev.cogwheel.cli;

import dev.cogwheel.plan.ClusterChoice;
import dev.cogwheel.reconcile.Clusters;
import io.fabric8.kubernetes.client.Config;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** kubectl's flags for choosing a cluster. */
@io.quarkus.runtime.annotations.RegisterForReflection
final class ClusterOptions implements ClusterChoice {
    @Option(names = "--kubeconfig", paramLabel = "FILE", description = "The kubeconfig to use.")
    @Nullable
    Path kubeconfig;

    @Option(names = "--context", paramLabel = "NAME", description = "The kubeconfig's context to use.")
    @Nullable
    String context;

    @Override
    public boolean named() {
        return kubeconfig != null || context != null;
    }

    @Override
    public boolean available() {
        return leadsToCluster(config());
    }

    static boolean leadsToCluster(Config config) {
        return config.getCurrentContext() != null || System.getenv("KUBERNETES_SERVICE_HOST") != null;
    }

    @Override
    public Config config() {
        return Clusters.config(kubeconfig, context);
    }
}
