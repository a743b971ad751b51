package dev.cogwheel.graph;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Text;
import java.util.List;

/**
 * One thing in the graph.
 *
 * @param id {@code KIND/NAMESPACE/NAME}, in lower case but for the name
 * @param sector the namespace
 * @param strength how much it matters now, from 0 to 10
 * @param meta texts, numbers and booleans
 */
public record Node(
        String id, String label, Node.Type type, String sector, List<String> tags, double strength, ObjectNode meta) {
    public enum Type {
        RESOURCE,
        ISSUE,
        RUN,
        REPOSITORY,
        COMMIT,
        WORKER,
        DEAD_LETTER,
        COGDOC,
        SESSION,
        SIGNAL;

        public String word() {
            return Text.fold(name());
        }
    }

    /** A resource's health, or the state of something else; empty where it has neither. */
    String condition() {
        return meta.path("health").asText(meta.path("state").asText(""));
    }

    /** A resource's kind, or else the type. */
    String sort() {
        return type == Type.RESOURCE ? meta.path("kind").asText() : type.word();
    }
}
