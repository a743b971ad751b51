package dev.cogwheel.experiments.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.experiments.tools.Toolbox;
import dev.cogwheel.net.Call;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** One provider's wire format. */
sealed interface Dialect permits OpenAi, Anthropic {
    /** What the model is told of one call. */
    record Outcome(String id, String text, boolean error) {}

    /** What follows the base URL. */
    String path(URI base);

    /** Adds the API's headers. */
    Call sign(Call call, Optional<String> key);

    int longestToolName();

    /** The first request. Its {@code messages} grow with each turn. */
    ObjectNode request(Question question, List<Toolbox.Tool> tools);

    /** Whether the body is a reply of this API, and so can be read. */
    boolean recognizes(JsonNode body);

    Turn read(JsonNode body, CallIds ids);

    /** Adds the answers to the calls of the last message. */
    void extend(ArrayNode messages, List<Outcome> outcomes);
}
