package dev.cogwheel.github;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.JsonLimits;
import dev.cogwheel.text.Text;
import java.io.IOException;
import java.util.stream.Stream;

/** Reads GitHub's replies. */
final class Replies {
    static final String UNEXPECTED = "UnexpectedReply";

    /** The longest reply is a tree of 100,000 entries, with 14 tokens each. */
    private static final ObjectMapper JSON =
            new ObjectMapper(JsonLimits.factory(1_500_000).build());

    private Replies() {}

    static JsonNode json(Reply reply) {
        try {
            return JSON.readTree(reply.body());
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    static JsonParser parser(Reply reply) throws IOException {
        return JSON.createParser(reply.body());
    }

    static Failure unreadable(IOException cause) {
        return cause instanceof StreamConstraintsException limit
                ? new Failure.Transient(UNEXPECTED, "GitHub's reply passes a limit: " + JsonLimits.complaint(limit))
                : unexpected();
    }

    static Failure unexpected() {
        return new Failure.Transient(
                UNEXPECTED,
                "the reply is not one of GitHub's API; the Secret's url must be the API's base, such as https://HOST/api/v3");
    }

    /** What GitHub said in refusing. A body that is not its JSON is not repeated. */
    static String complaint(Reply reply) {
        JsonNode body;
        try {
            body = JSON.readTree(reply.body());
        } catch (IOException _) {
            body = MissingNode.getInstance();
        }
        String details = body.path("errors")
                .valueStream()
                .map(error -> Stream.of("field", "value", "code", "message")
                        .map(part -> error.path(part).asText(""))
                        .filter(part -> !part.isEmpty())
                        .collect(joining(" ")))
                .collect(joining("; "));
        return Text.cut(
                Text.oneLine(reply.status() + " " + body.path("message").asText("")
                        + (details.isEmpty() ? "" : ": " + details)),
                300);
    }
}
