package dev.cogwheel.experiments.agent;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;

final class Json {
    private static final ObjectMapper MAPPER =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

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

    /** Empty where the field is absent, null or no text. */
    static String text(JsonNode node, String field) {
        return node.path(field).isTextual() ? node.path(field).asText() : "";
    }

    /** A count of tokens. One that is absurd must not undo or overflow a budget. */
    static long count(JsonNode node, String field) {
        return Math.clamp(node.path(field).asLong(), 0, Integer.MAX_VALUE);
    }
}
