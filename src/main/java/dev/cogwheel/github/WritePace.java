package dev.cogwheel.github;

import java.time.Duration;

/** How many writes one credential may make. Zero turns a limit off. */
public record WritePace(int perMinute, int perHour) {
    Duration spacing() {
        return perMinute == 0 ? Duration.ZERO : Duration.ofMinutes(1).dividedBy(perMinute);
    }
}
