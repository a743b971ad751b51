package dev.cogwheel.reconcile;

import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.jdkhttp.JdkHttpClientFactory;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Makes clients for the Kubernetes API. */
public final class Clusters {
    private static final KubernetesSerialization SERIALIZATION = new TolerantSerialization();

    private Clusters() {}

    /** The configuration that kubectl would use with these flags, or else the pod's own account. */
    public static Config config(@Nullable Path kubeconfig, @Nullable String context) {
        if (kubeconfig != null) {
            if (!Files.isRegularFile(kubeconfig)) {
                throw new IllegalArgumentException("--kubeconfig: " + kubeconfig + " is no file");
            }
            System.setProperty(Config.KUBERNETES_KUBECONFIG_FILE, kubeconfig.toString());
        }
        Config config;
        try {
            config = Config.autoConfigure(context);
        } catch (RuntimeException _) {
            // The parser's message quotes the file, which holds credentials.
            throw new IllegalArgumentException(
                    "the kubeconfig cannot be read, or its login command cannot be run; `kubectl version` says why");
        }
        if (context != null
                && config.getContexts().stream()
                        .noneMatch(known -> known.getName().equals(context))) {
            throw new IllegalArgumentException("--context: the kubeconfig has no context " + context);
        }
        config.setUserAgent("cogwheel");
        // Callers have backoffs of their own. A watch doubles its wait five times, so it is back within 8 s.
        config.setRequestRetryBackoffLimit(2);
        config.setWatchReconnectInterval(250);
        return config;
    }

    public static KubernetesClient client(Config config) {
        return new KubernetesClientBuilder()
                .withConfig(config)
                .withHttpClientFactory(new JdkHttpClientFactory())
                .withKubernetesSerialization(serialization())
                .build();
    }

    public static KubernetesSerialization serialization() {
        return SERIALIZATION;
    }
}
