package dev.cogwheel.supervisor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** A request that failed, with the HTTP status that says how. */
@SuppressWarnings("serial")
final class Refusal extends RuntimeException {
    private final int status;
    private final ObjectNode body;

    Refusal(int status, String message) {
        super(message, null, false, false);
        this.status = status;
        this.body = Json.object().put("error", message);
    }

    /** A worker's own error, with what it says of its kind. */
    static Refusal of(ObjectNode error) {
        JsonNode reason = error.path("error");
        Refusal refusal = new Refusal(
                502, reason.isContainerNode() ? reason.toString() : reason.asText("the worker gave no reason"));
        for (String field : List.of("error_type", "recoverable")) {
            if (error.hasNonNull(field)) {
                refusal.body.set(field, error.get(field));
            }
        }
        return refusal;
    }

    int status() {
        return status;
    }

    ObjectNode body() {
        return body;
    }
}
