package dev.cogwheel.experiments.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A failed request that is worth sending again.
 *
 * @param asked the wait that the endpoint wants, or zero
 */
record Trouble(Failure failure, Duration asked) {
    static final String RATE_LIMITED = "RateLimited";
    static final String UNAVAILABLE = "ModelUnavailable";

    private static final Pattern NO_MONEY =
            Pattern.compile("(?i)spend(ing)?[ _-](limit|cap)|billing_hard_limit|credit balance|api usage limits");
    private static final Pattern THROTTLING = Pattern.compile("(?i)(retry|try again) (after|in) [0-9]|rate limit");

    boolean rateLimited() {
        return failure.reason().equals(RATE_LIMITED);
    }

    /** Throws the failure where no second try should be made. */
    static Trouble of(Failure unanswered) {
        // A timeout and an oversized reply have the same reason as a broken connection, but were paid for.
        if (unanswered.reason().equals("Unreachable")
                || (unanswered.reason().equals(Http.NO_REPLY)
                        && unanswered.getMessage().contains(" broke "))) {
            return new Trouble(unanswered, Duration.ZERO);
        }
        throw unanswered;
    }

    /**
     * Nothing where the reply is a model's answer.
     *
     * @throws Failure where no second try should be made
     */
    static Optional<Trouble> of(Reply reply, JsonNode body, Connection connection) {
        JsonNode error = error(body);
        if (reply.ok() && error.isMissingNode()) {
            if (connection.dialect().recognizes(body)) {
                return Optional.empty();
            }
            throw new Failure.Transient(
                    UNAVAILABLE,
                    connection.quote(
                            "with no model's reply (check url and provider)", new String(reply.body(), UTF_8)));
        }
        int status = reply.ok() ? statusOf(error) : reply.status();
        String words = Stream.of(
                        error.asText(),
                        Json.text(error, "message"),
                        Json.text(body, "message"),
                        Json.text(body, "detail"))
                .filter(text -> !text.isBlank())
                .findFirst()
                .orElseGet(() -> body.isMissingNode() ? new String(reply.body(), UTF_8) : body.toString());
        String message = connection.quote(reply.ok() ? "with an error" : String.valueOf(status), words);
        Optional<Duration> asked = RetryAfter.of(reply);
        boolean throttling = asked.isPresent()
                || fromAzure(reply, connection)
                || THROTTLING.matcher(words).find();
        String details = error.toString();
        boolean quota = NO_MONEY.matcher(details).find() || (details.contains("insufficient_quota") && !throttling);
        if (status < 400 || (status >= 401 && status <= 405) || (status < 500 && quota)) {
            throw new Failure.Terminal("ModelRefused", message);
        }
        if (status < 500 && status != 408 && status != 409 && status != 429) {
            throw new Failure.Terminal("RequestRejected", message);
        }
        return Optional.of(new Trouble(
                new Failure.Transient(status == 429 ? RATE_LIMITED : UNAVAILABLE, message),
                asked.orElse(Duration.ZERO)));
    }

    private static JsonNode error(JsonNode body) {
        return Stream.of(body.path("error"), body.at("/0/error"), body.at("/choices/0/error"))
                .filter(node ->
                        !node.isEmpty() || (node.isTextual() && !node.asText().isEmpty()))
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    /** The status that an error would have had, if a gateway had not already sent 200. */
    private static int statusOf(JsonNode error) {
        int code = error.path("code").asInt();
        if (code >= 400 && code < 600) {
            return code;
        }
        return switch (Json.text(error, "type")) {
            case "invalid_request_error" -> 400;
            case "authentication_error" -> 401;
            case "billing_error" -> 402;
            case "permission_error" -> 403;
            case "not_found_error" -> 404;
            case "rate_limit_error", "insufficient_quota" -> 429;
            default -> 500;
        };
    }

    /** Azure says insufficient_quota of a quota that is renewed each minute. */
    private static boolean fromAzure(Reply reply, Connection connection) {
        return reply.header("apim-request-id").isPresent()
                || Text.fold(connection.url().getHost()).endsWith(".azure.com");
    }
}
