package dev.cogwheel.testing.model;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.Headers;
import java.io.IOException;

/** One of the two wire formats, as strict as its owner's servers. */
sealed interface Api permits ChatApi, MessagesApi {
    ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    @SuppressWarnings("serial")
    final class Invalid extends RuntimeException {
        Invalid(String message) {
            super(message);
        }
    }

    boolean hasKey(Headers headers, String key);

    /** Throws {@link Invalid} where the real API would answer 400. */
    Asked read(Headers headers, JsonNode body);

    ObjectNode text(String text);

    ObjectNode call(String id, String tool, String arguments);

    ObjectNode error(int status, String message);

    /** Notes the reasoning of a reply, which must come back with its calls. */
    void remember(JsonNode reply);

    static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new Invalid(complaint);
        }
    }

    /** The missing node where the text is not JSON. */
    static JsonNode parse(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException _) {
            return MissingNode.getInstance();
        }
    }
}
