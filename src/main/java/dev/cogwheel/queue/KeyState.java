package dev.cogwheel.queue;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Where a key stands. */
public record KeyState(
        String key,
        Phase phase,
        long priority,
        int attempts,
        Instant queuedAt,
        @Nullable Instant notBefore,
        @Nullable String lastError) {
    public enum Phase {
        QUEUED,
        RUNNING,
        DEAD_LETTER
    }
}
