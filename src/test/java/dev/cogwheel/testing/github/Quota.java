package dev.cogwheel.testing.github;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** A primary rate limit: a number of requests in a window that opens on first use and lasts an hour. */
final class Quota {
    private final int hourly;
    private int limit;
    private int remaining;
    private int spent;
    private Instant reset = Instant.EPOCH;

    Quota(int hourly) {
        this.hourly = hourly;
    }

    synchronized void set(int newRemaining, Instant newReset) {
        limit = Math.max(hourly, newRemaining);
        remaining = newRemaining;
        reset = newReset;
    }

    synchronized boolean isExhausted() {
        renewIfDue();
        return remaining <= 0;
    }

    synchronized void spend() {
        renewIfDue();
        remaining--;
        spent++;
    }

    synchronized int spent() {
        return spent;
    }

    synchronized ObjectNode json() {
        renewIfDue();
        return Json.object()
                .put("limit", limit)
                .put("remaining", remaining)
                .put("used", limit - remaining)
                // Rounded up, so that a client which waits until then is served.
                .put("reset", reset.plusNanos(999_999_999).getEpochSecond())
                .put("resource", "core");
    }

    Map<String, String> headers() {
        Map<String, String> headers = new HashMap<>();
        json().forEachEntry((name, value) -> headers.put("x-ratelimit-" + name, value.asText()));
        return headers;
    }

    private void renewIfDue() {
        Instant now = Instant.now();
        if (!now.isBefore(reset)) {
            set(hourly, now.plus(Duration.ofHours(1)));
        }
    }
}
