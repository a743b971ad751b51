package dev.cogwheel.experiments.agent;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * How long a request is tried again.
 *
 * @param firstWait doubles with each retry
 */
record Patience(Duration firstWait, Duration outage, Duration rateLimit) {
    static final Patience USUAL = new Patience(Duration.ofMillis(500), Duration.ofSeconds(30), Duration.ofSeconds(60));

    private static final int MAX_DOUBLINGS = 4;

    /** Up to half as much again is added, so that callers who failed together do not return together. */
    Duration backoff(int earlierRetries) {
        long nanos = firstWait.toNanos() << Math.min(earlierRetries, MAX_DOUBLINGS);
        return Duration.ofNanos(nanos + ThreadLocalRandom.current().nextLong(nanos / 2 + 1));
    }
}
