package dev.cogwheel.graph;

import java.time.Instant;

/** How a failure fades after it has ended. */
final class Signal {
    static final double HALF_LIFE_HOURS = 1;
    private static final double DAMPING = Math.sqrt(2.0 / 3);

    /** Below this a signal is gone. */
    static final double ACTIVE = Math.exp(-1) * DAMPING;

    private Signal() {}

    /** The relevance of a signal of strength 1. */
    static double relevance(Instant deposited, Instant now) {
        double hours = Math.max(0, now.getEpochSecond() - deposited.getEpochSecond()) / 3600.0;
        return Math.exp(-(hours / HALF_LIFE_HOURS) / (2 * Math.log(2))) * DAMPING;
    }
}
