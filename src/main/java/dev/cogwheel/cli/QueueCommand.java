package dev.cogwheel.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.paths.QueueRequest;
import dev.cogwheel.paths.StoredQueue;
import dev.cogwheel.reconcile.Annotations;
import dev.cogwheel.reconcile.Clusters;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientTimeoutException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "queue", description = "Lists a PathReconciler's keys, queues some, or retries those that failed.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class QueueCommand implements Runnable {
    private static final int PATIENCE_SECONDS = 30;

    @Spec
    CommandSpec command;

    @Mixin
    UserOptions options;

    @Parameters(paramLabel = "NAME", description = "The PathReconciler.")
    String name = "";

    @Option(names = "--enqueue", arity = "1..*", paramLabel = "KEY", description = "Queues these paths or URLs.")
    List<String> keys = new ArrayList<>();

    @Option(names = "--priority", description = "For --enqueue; higher runs first. Default: 100, as for a push.")
    long priority = 100;

    @Option(names = "--retry", description = "Queues every dead letter and rejected key again.")
    boolean retry;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description = "text, json or yaml.")
    Output.Format format = Output.Format.TEXT;

    @Override
    public void run() {
        try (KubernetesClient client = Clusters.client(options.cluster.config())) {
            var handle = client.resources(PathReconciler.class)
                    .inNamespace(options.namespace())
                    .withName(name);
            PathReconciler reconciler = handle.get();
            if (reconciler == null) {
                throw new IllegalArgumentException(
                        "namespace " + options.namespace() + " has no PathReconciler " + name);
            }
            StoredQueue queue = new StoredQueue(client, reconciler);
            if (keys.isEmpty() && !retry) {
                list(queue.rows());
                return;
            }
            keys.stream().filter(key -> !queue.accepts(key)).findFirst().ifPresent(key -> {
                throw new IllegalArgumentException(key + " is no path that spec.patterns matches");
            });
            QueueRequest request = QueueRequest.of(keys, priority, retry);
            handle.patch(
                    PatchContext.of(PatchType.JSON_MERGE), Annotations.patch(request.annotation(), request.value()));
            try {
                handle.waitUntilCondition(
                        live -> live == null
                                || !live.getMetadata().getAnnotations().containsKey(request.annotation()),
                        PATIENCE_SECONDS,
                        TimeUnit.SECONDS);
            } catch (KubernetesClientTimeoutException _) {
                throw new IllegalArgumentException(
                        "no operator has taken the request yet; it waits on the resource until one does");
            }
            command.commandLine().getOut().println("queued");
        }
    }

    private void list(List<StoredQueue.Row> rows) {
        ObjectNode tree = JsonNodeFactory.instance.objectNode();
        ArrayNode entries = tree.putArray("keys");
        rows.forEach(row -> entries.addObject()
                .put("key", row.key())
                .put("state", row.state())
                .put("priority", row.priority())
                .put("attempts", row.attempts())
                .put(
                        "notBefore",
                        row.notBefore() == null
                                ? null
                                : row.notBefore()
                                        .truncatedTo(ChronoUnit.SECONDS)
                                        .toString())
                .put("lastError", row.lastError()));
        command.commandLine()
                .getOut()
                .append(
                        switch (format) {
                            case TEXT -> rows.isEmpty() ? "The queue is empty.\n" : Output.table(entries);
                            case JSON -> Output.json(tree);
                            case YAML -> Output.yaml(tree);
                        })
                .flush();
    }
}
