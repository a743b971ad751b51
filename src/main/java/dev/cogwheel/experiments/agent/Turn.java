package dev.cogwheel.experiments.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.experiments.agent.Answer.Ending;
import java.util.List;

/**
 * One reply of a model.
 *
 * @param replay the message that stands for it in the next request
 */
record Turn(Prose prose, List<Use> calls, Ending ending, long tokens, ObjectNode replay) {
    /** A tool call, with the name and arguments that the model wrote. */
    record Use(String id, String name, String arguments) {
        /** Arguments come as JSON in a string, as an object, or not at all. */
        static Use of(String id, String name, JsonNode arguments) {
            String text = arguments.isValueNode() ? arguments.asText("") : arguments.toString();
            return new Use(id, name, text.isBlank() ? "{}" : text);
        }

        /** Servers parse the calls in a history, and would refuse the request for the model's mistake. */
        ObjectNode replayedArguments() {
            return Json.read(arguments) instanceof ObjectNode object ? object : Json.object();
        }
    }
}
