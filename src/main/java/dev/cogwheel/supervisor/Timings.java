package dev.cogwheel.supervisor;

import java.time.Duration;

/** The waits that no manifest sets. */
record Timings(
        Duration firstBackoff,
        Duration longestBackoff,
        Duration healthyStretch,
        Duration afterShutdown,
        Duration afterSigterm) {
    static final Timings USUAL = new Timings(
            Duration.ofSeconds(1),
            Duration.ofSeconds(30),
            Duration.ofMinutes(1),
            Duration.ofSeconds(5),
            Duration.ofSeconds(2));

    Duration backoff(int restarts) {
        Duration doubled = firstBackoff.multipliedBy(1L << Math.min(restarts, 20));
        return doubled.compareTo(longestBackoff) < 0 ? doubled : longestBackoff;
    }
}
