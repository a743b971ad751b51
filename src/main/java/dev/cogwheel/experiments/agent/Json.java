package dev.cogwheel.experiments.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.net.Http;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.JsonLimits;
import java.io.IOException;

final class Json {
    private static final ObjectMapper MAPPER =
            new ObjectMapper(JsonLimits.factory().build()).enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Json() {}

    static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** The missing node where the text is not JSON. */
    static JsonNode read(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (IOException _) {
            return MissingNode.getInstance();
        }
    }

    /** The same for a whole reply, which is a failure where it passes a limit. */
    static JsonNode reply(byte[] body) {
        try {
            return MAPPER.readTree(new String(body, UTF_8));
        } catch (StreamConstraintsException e) {
            throw new Failure.Transient(Http.NO_REPLY, "the model's reply passes a limit: " + JsonLimits.complaint(e));
        } catch (IOException _) {
            return MissingNode.getInstance();
        }
    }

    /** Empty where the field is absent, null or no text. */
    static String text(JsonNode node, String field) {
        return node.path(field).isTextual() ? node.path(field).asText() : "";
    }

    /** A count of tokens. One that is absurd must not undo or overflow a budget. */
    static long count(JsonNode node, String field) {
        return Math.clamp(node.path(field).asLong(), 0, Integer.MAX_VALUE);
    }
}
