package dev.cogwheel.queue;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** How the work on a key ended. */
public sealed interface Outcome {
    /**
     * It succeeded.
     *
     * @param again how soon to work on the key again; zero for not at all
     * @param floor whether that delay holds against later requests
     * @param more other keys to queue
     */
    record Done(Duration again, boolean floor, List<Enqueue> more) implements Outcome {
        public Done() {
            this(Duration.ZERO, false, List.of());
        }
    }

    /** It failed, and is tried again with backoff until it becomes a dead letter. */
    record Retry(String error) implements Outcome {}

    /** It failed, and another try would not help. The key is complete, with no dead letter. */
    record Rejected(String error) implements Outcome {}

    /** It could not begin, and no other key could. No attempt is counted, and nothing starts before this time. */
    record Pause(Instant until) implements Outcome {}
}
