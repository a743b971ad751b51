package dev.cogwheel.issues;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The creates of one repository whose outcome is unknown. None is sent again until a listing would have shown it. */
final class Doubts {
    /** GitHub's listing may lag by 30 s. */
    static final Duration LAG = Duration.ofSeconds(32);

    private final Map<String, Map<String, Instant>> byOwner = new HashMap<>();

    /** A doubt found in status counts from now, since another machine's clock proves nothing. */
    synchronized void raise(Ownership ownership, String key, Instant now) {
        byOwner.computeIfAbsent(ownership.owner(), _ -> new HashMap<>()).putIfAbsent(key, now.plus(LAG));
    }

    /** Ends the doubts whose issue was found, or that a listing begun at {@code listedAt} would have shown. */
    synchronized void settle(Ownership ownership, Set<String> found, Instant listedAt) {
        byOwner.computeIfPresent(ownership.owner(), (_, keys) -> {
            keys.entrySet().removeIf(doubt -> found.contains(doubt.getKey()) || listedAt.isAfter(doubt.getValue()));
            return keys.isEmpty() ? null : keys;
        });
    }

    synchronized boolean holds(Ownership ownership, String key) {
        return byOwner.getOrDefault(ownership.owner(), Map.of()).containsKey(key);
    }

    synchronized List<String> keys(Ownership ownership) {
        return byOwner.getOrDefault(ownership.owner(), Map.of()).keySet().stream()
                .sorted()
                .toList();
    }
}
