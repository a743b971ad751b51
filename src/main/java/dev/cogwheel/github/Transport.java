package dev.cogwheel.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.net.Call;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;

/** Sends one credential's requests, and turns the answers that every request can get into failures. */
final class Transport {
    static final String UNAVAILABLE = "GitHubUnavailable";
    static final String UNAUTHORIZED = "Unauthorized";

    private final URI base;
    private final Http http;
    private final RateLimit limit;
    private final MeterRegistry meters;

    Transport(URI base, Http http, RateLimit limit, MeterRegistry meters) {
        this.base = base;
        this.http = http;
        this.limit = limit;
        this.meters = meters;
    }

    URI base() {
        return base;
    }

    RateLimit limit() {
        return limit;
    }

    Reply send(Call call) {
        limit.check();
        Reply reply;
        try {
            reply = withoutCredential(
                    http.send(
                            call.with("accept", call.headers().getOrDefault("accept", "application/vnd.github+json"))),
                    call);
        } catch (Failure e) {
            count(call, "none");
            throw e;
        }
        count(call, String.valueOf(reply.status()));
        limit.note(reply);
        if (reply.status() == 401) {
            throw new Failure.Transient(
                    UNAUTHORIZED,
                    "GitHub refused the credential (" + Replies.complaint(reply) + "); put a valid one in the Secret");
        }
        if (reply.status() >= 500 || reply.status() == 408) {
            throw new Failure.Transient(UNAVAILABLE, "GitHub answered " + Replies.complaint(reply));
        }
        return reply;
    }

    /** Refusals are quoted in status, and a gateway may echo the request in one. */
    private static Reply withoutCredential(Reply reply, Call call) {
        String authorization = call.headers().get("authorization");
        if (reply.status() < 400 || authorization == null) {
            return reply;
        }
        String body = new String(reply.body(), UTF_8)
                .replace(authorization.substring(authorization.indexOf(' ') + 1), "[credential]");
        return new Reply(reply.status(), reply.headers(), body.getBytes(UTF_8), reply.redirected());
    }

    private void count(Call call, String status) {
        meters.counter("cogwheel.github.requests", "method", call.method(), "status", status)
                .increment();
    }
}
