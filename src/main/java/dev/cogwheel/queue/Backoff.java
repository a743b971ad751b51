package dev.cogwheel.queue;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** How long a key waits after a failure: a time that doubles from the unit to the cap, and up to half as much again. */
record Backoff(Duration unit, Duration cap, RandomGenerator random) {
    long millisAfter(int attempts) {
        long millis = Math.min(unit.toMillis() << Math.clamp(attempts - 1L, 0, 30), cap.toMillis());
        return millis + (long) (random.nextDouble() * millis / 2);
    }
}
