package dev.cogwheel.issues;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.GoJson;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import java.util.Optional;

/** An item inside an issue, byte for byte as the Go issuemanager writes it. No text can end the comment that holds it. */
final class DataBlock {
    static final String SUFFIX = "-issue-data-->";

    private DataBlock() {}

    static String opening(String identity) {
        return "<!--" + identity + SUFFIX;
    }

    static String closing(String identity) {
        return "<!--/" + identity + SUFFIX;
    }

    static String write(String identity, JsonNode data) {
        return opening(identity) + "\n<!--\n" + GoJson.indented(data) + "\n-->\n" + closing(identity);
    }

    /** The object in what stands between the opening and the closing, unless it is damaged. */
    static Optional<ObjectNode> read(String inside) {
        String comment = inside.strip();
        if (!comment.startsWith("<!--") || !comment.substring("<!--".length()).endsWith("-->")) {
            return Optional.empty();
        }
        try {
            List<JsonNode> values =
                    Documents.readJson(comment.substring("<!--".length(), comment.length() - "-->".length()));
            return values.size() == 1 && values.getFirst() instanceof ObjectNode data
                    ? Optional.of(data)
                    : Optional.empty();
        } catch (UnreadableException _) {
            return Optional.empty();
        }
    }
}
