package dev.cogwheel.paths;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.diff.Change;
import dev.cogwheel.reconcile.Action;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.UUID;

/**
 * What {@code cogwheel queue} asks for. It travels as an annotation, so it needs no route to the leader and waits out
 * a restart or a suspension; the operator removes it once the keys are stored.
 *
 * @param retry also queues every dead letter and rejected key
 */
public record QueueRequest(String annotation, List<String> keys, long priority, boolean retry) implements Action {
    private static final String PREFIX = "queue." + Names.GROUP + "/";
    private static final int VERSION = 1;

    /** A request of a later Cogwheel, which stays on the resource for an operator that knows it. */
    private record Later(String name, String description, Verb verb, List<Change> changes) implements Action {
        Later(String annotation) {
            this(
                    "queue",
                    "leave the annotation " + annotation + ": a later Cogwheel wrote it; upgrade the operator",
                    Verb.SKIP,
                    List.of());
        }
    }

    public static QueueRequest of(List<String> keys, long priority, boolean retry) {
        return new QueueRequest(PREFIX + UUID.randomUUID(), keys, priority, retry);
    }

    /** One that cannot be read asks for nothing, and is removed like the others. */
    static List<Action> on(PathReconciler reconciler) {
        List<Action> requests = new ArrayList<>();
        new TreeMap<>(reconciler.getMetadata().getAnnotations()).forEach((name, value) -> {
            if (name.startsWith(PREFIX)) {
                JsonNode fields = fields(value);
                requests.add(
                        fields.path("version").asInt() > VERSION
                                ? new Later(name)
                                : new QueueRequest(
                                        name,
                                        fields.path("keys")
                                                .valueStream()
                                                .map(JsonNode::asText)
                                                .toList(),
                                        fields.path("priority").asLong(),
                                        fields.path("retry").asBoolean()));
            }
        });
        return requests;
    }

    private static JsonNode fields(String value) {
        try {
            return Documents.readJson(value).stream().findFirst().orElse(MissingNode.getInstance());
        } catch (UnreadableException _) {
            return MissingNode.getInstance();
        }
    }

    public String value() {
        ObjectNode fields = JsonNodeFactory.instance
                .objectNode()
                .put("version", VERSION)
                .put("priority", priority)
                .put("retry", retry);
        keys.forEach(fields.putArray("keys")::add);
        return fields.toString();
    }

    @Override
    public Verb verb() {
        return Verb.UPDATE;
    }

    @Override
    public String name() {
        return "queue";
    }

    @Override
    public String description() {
        return retry ? "retry what failed" : "queue " + keys.size() + " on request";
    }

    @Override
    public List<Change> changes() {
        return List.of();
    }
}
