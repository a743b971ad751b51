package dev.cogwheel.github;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An issue as GitHub last showed it. */
public record Issue(
        int number,
        String url,
        Content content,
        String author,
        @Nullable String closedBy,
        int comments,
        Instant updatedAt) {

    /** What Cogwheel can write. */
    public record Content(String title, String body, List<String> labels, List<String> assignees, boolean open) {
        /** GitHub promises no order, and equal contents must be equal. */
        public Content {
            labels = labels.stream().sorted().toList();
            assignees = assignees.stream().sorted().toList();
        }

        public boolean hasLabel(String label) {
            return labels.stream().anyMatch(label::equalsIgnoreCase);
        }
    }

    static Issue from(JsonNode json) {
        if (!json.path("number").isInt()) {
            throw Replies.unexpected();
        }
        Content content = new Content(
                json.path("title").asText(""),
                json.path("body").asText(""),
                json.path("labels")
                        .valueStream()
                        .map(label -> label.isTextual()
                                ? label.asText()
                                : label.path("name").asText())
                        .toList(),
                json.path("assignees")
                        .valueStream()
                        .map(user -> user.path("login").asText())
                        .toList(),
                json.path("state").asText().equals("open"));
        return new Issue(
                json.path("number").asInt(),
                json.path("html_url").asText(),
                content,
                json.at("/user/login").asText(""),
                json.at("/closed_by/login").textValue(),
                json.path("comments").asInt(),
                updatedAt(json));
    }

    static Instant updatedAt(JsonNode json) {
        try {
            return Instant.parse(json.path("updated_at").asText());
        } catch (DateTimeParseException _) {
            throw Replies.unexpected();
        }
    }
}
