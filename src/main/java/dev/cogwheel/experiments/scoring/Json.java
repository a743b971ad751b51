package dev.cogwheel.experiments.scoring;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cogwheel.text.JsonLimits;
import java.util.Optional;

/** JSON as a model writes it. */
final class Json {
    private static final ObjectMapper MAPPER =
            new ObjectMapper(JsonLimits.factory().build()).enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Json() {}

    /** Nothing unless the whole text is one value. */
    static Optional<JsonNode> read(String text) {
        try {
            return Optional.of(MAPPER.readTree(text)).filter(node -> !node.isMissingNode());
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    /** Equality in which 2 is 2.0. */
    static boolean same(JsonNode one, JsonNode other) {
        return one.equals((a, b) -> a.equals(b) || sameNumber(a, b) ? 0 : 1, other);
    }

    private static boolean sameNumber(JsonNode a, JsonNode b) {
        return isFinite(a) && isFinite(b) && a.decimalValue().compareTo(b.decimalValue()) == 0;
    }

    private static boolean isFinite(JsonNode node) {
        return node.isNumber() && Double.isFinite(node.doubleValue());
    }
}
