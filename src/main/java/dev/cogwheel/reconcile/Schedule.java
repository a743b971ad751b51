package dev.cogwheel.reconcile;

import dev.cogwheel.api.CommonSpec;
import dev.cogwheel.api.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** When a resource is looked at next. */
record Schedule(Duration interval) {
    private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
    private static final Duration LONGEST_RETRY = Duration.ofMinutes(5);
    private static final Duration LONGEST_SLOW_LOOK = Duration.ofMinutes(10);
    private static final int SLOWDOWN = 10;

    /** The schema refuses a bad interval, so the fallback serves only a cluster that validates nothing. */
    static Schedule of(CommonSpec spec) {
        return new Schedule(Durations.parse(spec.interval()).orElse(Duration.ofMinutes(1)));
    }

    /** How long a refusal is taken to stand. */
    Duration slowly() {
        return Collections.max(List.of(interval, shorter(interval.multipliedBy(SLOWDOWN), LONGEST_SLOW_LOOK)));
    }

    /**
     * The delay after a pass.
     *
     * @param failures how many passes in a row met a transient failure
     * @param jitter a random number from 0 to 1
     */
    Duration after(Standing standing, int failures, double jitter, Instant now) {
        return switch (standing.failure()) {
            case null -> standing.phase() == Standing.Phase.WORKING ? Duration.ZERO : interval;
            case Failure.Terminal terminal -> terminal.cheapToCheck() ? interval : slowly();
            case Failure.Wait wait ->
                wait.until().isBefore(now)
                        ? Duration.ZERO
                        : shorter(Duration.between(now, wait.until()).plusMillis(1), interval);
            case Failure.Transient _ -> {
                Duration doubled = FIRST_RETRY.multipliedBy(1L << Math.clamp(failures - 1L, 0, 20));
                long ceiling =
                        shorter(doubled, shorter(interval, LONGEST_RETRY)).toMillis();
                yield Duration.ofMillis(Math.round(ceiling * (1 + jitter) / 2));
            }
        };
    }

    private static Duration shorter(Duration one, Duration other) {
        return one.compareTo(other) <= 0 ? one : other;
    }
}
