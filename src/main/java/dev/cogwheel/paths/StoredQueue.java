package dev.cogwheel.paths;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerSpec;
import dev.cogwheel.queue.WorkQueue;
import dev.cogwheel.store.Store;
import dev.cogwheel.store.Table;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A PathReconciler's queue as it is stored, for a reader that is not the operator. */
public final class StoredQueue {
    /** One key, as a person would write it. */
    public record Row(
            String key,
            String state,
            long priority,
            int attempts,
            @Nullable Instant notBefore,
            @Nullable String lastError) {}

    private final PathReconciler reconciler;
    private final Table table;
    private final PathState state;

    public StoredQueue(KubernetesClient client, PathReconciler reconciler) {
        this.reconciler = reconciler;
        this.table = new Store(client).read(reconciler, PathKind.TABLE);
        this.state = new PathState(table);
    }

    public List<Row> rows() {
        Stream<Row> queued = WorkQueue.stored(table).stream()
                .map(key -> new Row(
                        Keys.shown(key.key()),
                        switch (key.phase()) {
                            case QUEUED -> "Queued";
                            case RUNNING -> "Running";
                            case DEAD_LETTER -> "DeadLetter";
                        },
                        key.priority(),
                        key.attempts(),
                        key.notBefore(),
                        key.lastError()));
        return Stream.concat(
                        queued,
                        state.rejections()
                                .map(entry -> new Row(entry.getKey(), "Rejected", 0, 0, null, entry.getValue())))
                .toList();
    }

    /** Whether the operator would take a path or a URL. */
    public boolean accepts(String key) {
        PathReconcilerSpec spec = reconciler.getSpec();
        PathPatterns patterns = new PathPatterns(spec);
        state.index(patterns);
        Keys keys = new Keys(spec.github().repository(), requireNonNullElse(reconciler.status().branch, ""));
        return keys.resolve(key, patterns, state, spec.handler().grpc() != null).isPresent();
    }
}
