package dev.cogwheel.experiments.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import java.time.Duration;
import java.util.Optional;

/** Sends a request until it is answered, or patience ends. */
record Requests(Connection connection, Throttle throttle, Patience patience) {
    /** A model's reply, and the time of the one attempt that got it. */
    record Answered(JsonNode body, Duration took) {}

    Answered send(ObjectNode request) {
        try {
            return persist(request.toString());
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw stopped();
        }
    }

    static Failure stopped() {
        return new Failure.Transient(Http.NO_REPLY, "stopped before the model answered");
    }

    private Answered persist(String request) throws InterruptedException {
        long firstFailure = 0;
        for (int retries = 0; ; retries++) {
            Duration spent = retries == 0 ? Duration.ZERO : since(firstFailure);
            int round = throttle.enter(patience.rateLimit().minus(spent));
            Optional<Trouble> trouble = Optional.empty();
            boolean succeeded = false;
            Duration wait;
            try {
                long start = System.nanoTime();
                Reply reply = null;
                try {
                    reply = connection.post(request);
                } catch (Failure e) {
                    trouble = Optional.of(Trouble.of(e));
                }
                if (reply != null) {
                    Duration took = since(start);
                    JsonNode body = Json.reply(reply.body());
                    trouble = Trouble.of(reply, body, connection);
                    if (trouble.isEmpty()) {
                        succeeded = true;
                        return new Answered(body, took);
                    }
                }
                wait = backOff(trouble.orElseThrow(), retries, round);
            } finally {
                throttle.leave(succeeded);
            }
            if (retries == 0) {
                firstFailure = System.nanoTime();
            }
            Duration allowed = trouble.orElseThrow().rateLimited() ? patience.rateLimit() : patience.outage();
            if (since(firstFailure).plus(wait).compareTo(allowed) > 0) {
                throw trouble.orElseThrow().failure();
            }
            Thread.sleep(wait);
        }
    }

    /** The wait before the next try. Others are paused before this request's place is free for them. */
    private Duration backOff(Trouble trouble, int retries, int round) {
        Duration wait = max(trouble.asked(), patience.backoff(retries));
        if (trouble.rateLimited()) {
            Duration pause = max(trouble.asked(), patience.firstWait());
            throttle.slowDown(
                    round,
                    pause.compareTo(patience.rateLimit()) < 0 ? pause : patience.rateLimit(),
                    trouble.failure().getMessage());
        }
        return wait;
    }

    private static Duration max(Duration one, Duration other) {
        return one.compareTo(other) > 0 ? one : other;
    }

    private static Duration since(long nanos) {
        return Duration.ofNanos(System.nanoTime() - nanos);
    }
}
