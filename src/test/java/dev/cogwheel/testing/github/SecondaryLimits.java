package dev.cogwheel.testing.github;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The limits that GitHub does not report until they are broken, kept per account. A limit of 0 is off. */
final class SecondaryLimits {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Duration HOUR = Duration.ofHours(1);
    private static final int WRITE_POINTS = 5;

    private record Endpoint(Account account, String name) {}

    private final Map<Account, List<Instant>> creations = new HashMap<>();
    private final Map<Endpoint, List<Instant>> calls = new HashMap<>();
    private int creationsPerMinute = 80;
    private int creationsPerHour = 500;
    private int pointsPerMinute = 900;
    private int concurrent = 100;

    synchronized void creations(int perMinute, int perHour) {
        creationsPerMinute = perMinute;
        creationsPerHour = perHour;
    }

    synchronized void requests(int points, int inFlight) {
        pointsPerMinute = points;
        concurrent = inFlight;
    }

    /** Returns the refusal if the request would break a limit, and otherwise charges its points. */
    synchronized Optional<Reply> admit(Account account, String endpoint, boolean read, boolean creates) {
        if (concurrent > 0 && account.inFlight().get() > concurrent) {
            return refuse(MINUTE.toSeconds(), "");
        }
        if (creates) {
            List<Instant> made = creations.getOrDefault(account, List.of());
            long wait = Math.max(
                    secondsUntilRoom(made, creationsPerMinute, MINUTE), secondsUntilRoom(made, creationsPerHour, HOUR));
            if (wait > 0) {
                return refuse(wait, " and have been temporarily blocked from content creation");
            }
        }
        if (pointsPerMinute > 0) {
            List<Instant> made = calls.computeIfAbsent(new Endpoint(account, endpoint), _ -> new ArrayList<>());
            long wait = secondsUntilRoom(
                    made, read ? pointsPerMinute : Math.max(1, pointsPerMinute / WRITE_POINTS), MINUTE);
            if (wait > 0) {
                return refuse(wait, "");
            }
            made.add(Instant.now());
        }
        return Optional.empty();
    }

    synchronized void created(Account account) {
        creations.computeIfAbsent(account, _ -> new ArrayList<>()).add(Instant.now());
    }

    /** Returns how long until fewer than the limit of these times, oldest first, lie within the sliding window. */
    private static long secondsUntilRoom(List<Instant> times, int limit, Duration window) {
        if (limit == 0 || times.size() < limit) {
            return 0;
        }
        Instant room = times.get(times.size() - limit).plus(window);
        return Math.max(0, Math.ceilDiv(Duration.between(Instant.now(), room).toNanos(), 1_000_000_000L));
    }

    private static Optional<Reply> refuse(long seconds, String detail) {
        String message =
                "You have exceeded a secondary rate limit" + detail + ". Please retry your request again later.";
        return Optional.of(Reply.error(403, message).header("Retry-After", Long.toString(seconds)));
    }
}
