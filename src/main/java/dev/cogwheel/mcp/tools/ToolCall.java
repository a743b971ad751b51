package dev.cogwheel.mcp.tools;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Failure;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;

/** One call of a tool, whose arguments have been checked. */
record ToolCall(Caller caller, JsonNode arguments) {
    private static final Duration GLANCE = Duration.ofSeconds(5);

    Optional<String> optional(Parameter parameter) {
        return Optional.of(value(parameter))
                .filter(value -> !Parameter.absent(value))
                .map(JsonNode::asText);
    }

    String text(Parameter parameter) {
        return optional(parameter).orElse("");
    }

    JsonNode value(Parameter parameter) {
        return arguments.path(parameter.name());
    }

    String namespace() {
        return optional(Parameter.NAMESPACE).orElseGet(caller::namespace);
    }

    <T> T inCluster(Function<KubernetesClient, T> work) {
        try (KubernetesClient client = Clusters.client(config())) {
            return work.apply(client);
        }
    }

    /** For what an answer can do without: one try, with a deadline that also covers a kubeconfig's login command. */
    <T> Optional<T> glance(Function<KubernetesClient, T> work, Consumer<String> whyNot) {
        FutureTask<T> task = new FutureTask<>(() -> {
            Config config = config();
            config.setRequestRetryBackoffLimit(0);
            try (KubernetesClient client = Clusters.client(config)) {
                return work.apply(client);
            }
        });
        Thread.startVirtualThread(task);
        try {
            return Optional.of(task.get(GLANCE.toMillis(), TimeUnit.MILLISECONDS));
        } catch (ExecutionException e) {
            whyNot.accept(
                    e.getCause() instanceof RuntimeException cause
                            ? Protocol.message(cause)
                            : "the cluster cannot be read");
        } catch (TimeoutException _) {
            whyNot.accept("the cluster gave no answer within " + GLANCE.toSeconds() + " s");
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            whyNot.accept("the server is stopping");
        }
        task.cancel(true);
        return Optional.empty();
    }

    private Config config() {
        return caller.cluster()
                .orElseThrow(() -> new Failure.Terminal(
                        "NoCluster", "there is no cluster; start cogwheel mcp with KUBECONFIG or --kubeconfig"));
    }
}
