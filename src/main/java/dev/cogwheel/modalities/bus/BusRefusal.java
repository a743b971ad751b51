package dev.cogwheel.modalities.bus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.util.Set;

/** A request that the bus does not serve, with the HTTP status that says why. */
@SuppressWarnings("serial")
public final class BusRefusal extends RuntimeException {
    private final int status;
    private final ObjectNode body;

    public BusRefusal(int status, String message) {
        super(message, null, false, false);
        this.status = status;
        this.body = Fields.object().put("error", message);
    }

    public static BusRefusal of(RuntimeException e) {
        return e instanceof BusRefusal refusal
                ? refusal
                : new BusRefusal(503, Failure.of(e).getMessage());
    }

    /** A supervisor's refusal. Its 401 and 403 are about the operator's token, and must not pass for the caller's. */
    static BusRefusal of(String module, Reply reply) {
        JsonNode said = Fields.lenient(new String(reply.body(), UTF_8));
        BusRefusal refusal = new BusRefusal(
                Set.of(400, 404, 413, 415, 429, 503, 504).contains(reply.status()) ? reply.status() : 502,
                "module " + module + ": " + Text.cut(said.path("error").asText("HTTP " + reply.status()), 500));
        Fields.copy(said, refusal.body, "error_type", "recoverable");
        return refusal;
    }

    public static BusRefusal noLeader() {
        return new BusRefusal(503, "no replica leads at the moment; try again");
    }

    public int status() {
        return status;
    }

    public ObjectNode body() {
        return body.deepCopy();
    }
}
