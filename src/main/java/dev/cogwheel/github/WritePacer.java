package dev.cogwheel.github;

import dev.cogwheel.reconcile.Failure;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Spaces one credential's writes so that they stay under GitHub's secondary limits, which cannot be asked for. */
final class WritePacer {
    /** A turn this near is waited for in place, on a virtual thread. A later one ends the pass. */
    private static final Duration NEAR = Duration.ofSeconds(2);

    private static final Duration HOUR = Duration.ofHours(1);

    private final WritePace pace;
    private final InstantSource clock;
    private final Deque<Instant> lastHour = new ArrayDeque<>();
    private final Map<String, Instant> appointments = new HashMap<>();
    private Instant next = Instant.EPOCH;
    private Instant lastAppointment = Instant.EPOCH;

    WritePacer(WritePace pace, InstantSource clock) {
        this.pace = pace;
        this.clock = clock;
    }

    /**
     * Takes the next turn, and returns how long until it comes.
     *
     * @throws Failure.Wait with a time of the writer's own, so that a thousand writers do not all return at once
     */
    synchronized Duration takeTurn(String writer) {
        Instant now = clock.instant();
        Instant turn = latest(now, next);
        if (pace.perHour() > 0 && lastHour.size() == pace.perHour()) {
            turn = latest(turn, lastHour.getFirst().plus(HOUR));
        }
        if (turn.isAfter(now.plus(NEAR))) {
            Instant appointment = appoint(writer, turn, now);
            throw new Failure.Wait(
                    "WritesPaced",
                    "writes are paced under GitHub's limits; the next turn is at "
                            + appointment.truncatedTo(ChronoUnit.SECONDS),
                    appointment);
        }
        appointments.remove(writer);
        next = turn.plus(pace.spacing());
        lastHour.add(turn);
        if (lastHour.size() > pace.perHour()) {
            lastHour.remove();
        }
        return Duration.between(now, turn);
    }

    private Instant appoint(String writer, Instant turn, Instant now) {
        appointments.values().removeIf(time -> !time.isAfter(now));
        return appointments.computeIfAbsent(writer, _ -> {
            lastAppointment = latest(turn, lastAppointment.plus(pace.spacing()));
            return lastAppointment;
        });
    }

    private static Instant latest(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }
}
