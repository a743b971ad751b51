package dev.cogwheel.paths;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.net.Call;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.Reply;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.queue.Outcome;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/** Posts each key to an endpoint, and reads findings and further work from its reply. */
record HttpHandler(Endpoint endpoint, Duration timeout) implements Handler {
    private static final int REPLY_LIMIT = 4 << 20;

    @Override
    public Result handle(Work work) {
        Optional<Work.File> file = work.file();
        ObjectNode request = JsonNodeFactory.instance
                .objectNode()
                .put("key", work.key())
                .put("repository", work.repository())
                .put("path", file.map(Work.File::path).orElse(work.path()))
                .put("commit", work.commit())
                .put("deleted", work.deleted())
                .put(
                        "contentBase64",
                        file.filter(Work.File::regular)
                                .map(found -> Base64.getEncoder()
                                        .encodeToString(found.content().get()))
                                .orElse(""));
        Reply reply = endpoint.send(
                Call.json("POST", endpoint.url(), request.toString()).limitedTo(timeout, REPLY_LIMIT));
        if (!reply.ok()) {
            String error = "the handler answered " + reply.status() + " " + endpoint.quote(reply);
            boolean hopeless = reply.status() / 100 == 4 && reply.status() != 408 && reply.status() != 429;
            return Result.of(hopeless ? new Outcome.Rejected(error) : new Outcome.Retry(error));
        }
        try {
            return read(Text.decode(reply.body()));
        } catch (UnreadableException e) {
            return Result.of(new Outcome.Retry(
                    "the handler's reply is unreadable: " + endpoint.redact(String.valueOf(e.getMessage()))));
        }
    }

    private static Result read(String text) {
        List<JsonNode> documents = Documents.readJson(text);
        JsonNode body = documents.isEmpty() ? JsonNodeFactory.instance.objectNode() : documents.getFirst();
        if (documents.size() > 1 || !body.isObject()) {
            throw new UnreadableException("it must be one JSON object, or empty");
        }
        Duration again = seconds(body.path("requeueAfterSeconds"));
        if (body.hasNonNull("queueKeys") && !body.get("queueKeys").isArray()) {
            throw new UnreadableException("queueKeys must be a list");
        }
        List<Enqueue> more = body.path("queueKeys")
                .valueStream()
                .map(entry -> new Enqueue(
                        entry.isTextual() ? entry.asText() : entry.path("key").asText(),
                        entry.path("priority").asLong(),
                        seconds(entry.path("delaySeconds")),
                        false))
                .toList();
        // A handler that only asks for more time has not said that the file is clean.
        Optional<List<ObjectNode>> findings = body.hasNonNull("findings")
                ? Optional.of(Findings.of(body.get("findings")))
                : again.isZero() ? Optional.of(List.of()) : Optional.empty();
        return new Result(new Outcome.Done(again, false, more), findings);
    }

    private static Duration seconds(JsonNode value) {
        if (!value.isNumber() && !value.isMissingNode() && !value.isNull()) {
            throw new UnreadableException("requeueAfterSeconds and delaySeconds must be numbers");
        }
        return Duration.ofMillis((long) Math.ceil(Math.clamp(value.asDouble(), 0, 1e9) * 1000));
    }
}
