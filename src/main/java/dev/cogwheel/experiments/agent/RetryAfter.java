package dev.cogwheel.experiments.agent;

import dev.cogwheel.net.Reply;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.regex.Pattern;

/** The wait that a reply asks for. */
final class RetryAfter {
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,9}([.][0-9]{1,20})?");

    private RetryAfter() {}

    static Optional<Duration> of(Reply reply) {
        return number(reply, "retry-after-ms", 1)
                .or(() -> number(reply, "retry-after", 1000))
                .or(() -> date(reply, "retry-after")
                        // By the server's own clock, which may differ from ours.
                        .map(until -> Duration.between(date(reply, "date").orElseGet(Instant::now), until))
                        .map(wait -> wait.isNegative() ? Duration.ZERO : wait));
    }

    private static Optional<Duration> number(Reply reply, String header, int unitMillis) {
        return reply.header(header)
                .filter(NUMBER.asMatchPredicate())
                .map(value -> Duration.ofMillis(Math.round(Double.parseDouble(value) * unitMillis)));
    }

    private static Optional<Instant> date(Reply reply, String header) {
        try {
            return reply.header(header).map(value -> DateTimeFormatter.RFC_1123_DATE_TIME.parse(value, Instant::from));
        } catch (DateTimeParseException _) {
            return Optional.empty();
        }
    }
}
