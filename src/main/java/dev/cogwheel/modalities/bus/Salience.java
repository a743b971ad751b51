package dev.cogwheel.modalities.bus;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What deserves attention. A score is stored as of its last event and decayed when read, so reading changes nothing. */
final class Salience {
    static final Duration HALF_LIFE = Duration.ofMinutes(5);
    static final int MAX_KEYS = 512;

    private static final double THRESHOLD = 0.01;

    record Score(String key, double score, Instant lastEvent, BusEvent.Type type, long count) {
        private Score at(Instant now) {
            // A clock that is set back must not make a score grow.
            double halfLives = Math.max(0, Duration.between(lastEvent, now).toMillis()) / (double) HALF_LIFE.toMillis();
            return new Score(key, score * Math.pow(0.5, halfLives), lastEvent, type, count);
        }

        ObjectNode json() {
            return Fields.object()
                    .put("key", key)
                    .put("score", score)
                    .put("last_event", lastEvent.toString())
                    .put("event_type", type.label())
                    .put("count", count);
        }
    }

    private final Map<String, Score> scores = new HashMap<>();

    void boost(BusEvent.Type type, String channel, Instant now) {
        String key = "modality:" + type.label() + ":" + (channel.isEmpty() ? "unknown" : channel);
        Score before = Optional.ofNullable(scores.remove(key))
                .map(score -> score.at(now))
                .filter(score -> score.score() >= THRESHOLD)
                .orElse(new Score(key, 0, now, type, 0));
        if (scores.size() >= MAX_KEYS) {
            scores.remove(Collections.min(
                            scores.values(),
                            Comparator.comparingDouble(score -> score.at(now).score()))
                    .key());
        }
        scores.put(key, new Score(key, before.score() + type.boost(), now, type, before.count() + 1));
    }

    /** Highest first, and equals by key. */
    List<Score> ranked(Instant now) {
        return scores.values().stream()
                .map(score -> score.at(now))
                .filter(score -> score.score() >= THRESHOLD)
                .sorted(Comparator.comparingDouble(Score::score).reversed().thenComparing(Score::key))
                .toList();
    }
}
