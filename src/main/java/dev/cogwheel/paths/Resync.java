package dev.cogwheel.paths;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** Gives each key a fixed moment in the period, so that all are queued once in it and no two periods differ. */
record Resync(Duration period) {
    private static final int TICKS = 360;

    Duration tick() {
        return Collections.max(List.of(Duration.ofSeconds(1), period.dividedBy(TICKS)));
    }

    /** Whether the key's moment lies after {@code from} and not after {@code to}, however long that is. */
    boolean due(String key, Instant from, Instant to) {
        long length = period.toMillis();
        long moment = new SplittableRandom(key.hashCode()).nextLong(length);
        return Math.floorDiv(to.toEpochMilli() - moment, length) > Math.floorDiv(from.toEpochMilli() - moment, length);
    }
}
