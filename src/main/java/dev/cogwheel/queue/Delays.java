package dev.cogwheel.queue;

import java.time.Duration;

/** Delays as other programs state them. */
public final class Delays {
    private static final Duration LONGEST = Duration.ofDays(3650);

    private Delays() {}

    /** A negative count is no delay, and a huge one is cut so that adding it to the clock cannot overflow. */
    public static Duration ofSeconds(long seconds) {
        return Duration.ofSeconds(Math.clamp(seconds, 0, LONGEST.toSeconds()));
    }
}
