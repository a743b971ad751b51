package dev.cogwheel.queue;

import java.time.Duration;

/**
 * A request to work on a key.
 *
 * @param floor no later request may bring the key forward of this delay
 */
public record Enqueue(String key, long priority, Duration delay, boolean floor) {
    public static Enqueue now(String key, long priority) {
        return new Enqueue(key, priority, Duration.ZERO, false);
    }
}
