package dev.cogwheel.queue;

import dev.cogwheel.queue.KeyState.Phase;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that is known of a key. It is stored as one value, so that no crash can catch a key between two states. */
record Entry(
        @Nullable Ticket running,
        @Nullable Ticket queued,
        @Nullable Ticket dead) {
    static final Entry NONE = new Entry(null, null, null);

    Entry withQueued(@Nullable Ticket ticket) {
        return new Entry(running, ticket, dead);
    }

    /** The run is over, and the key waits again with this ticket, joined by any request that came meanwhile. */
    Entry requeued(Ticket ticket) {
        return new Entry(null, ticket.merge(queued), dead);
    }

    Optional<KeyState> state() {
        if (running != null) {
            return Optional.of(running.state(Phase.RUNNING));
        }
        if (queued != null) {
            return Optional.of(queued.state(Phase.QUEUED));
        }
        return Optional.ofNullable(dead).map(ticket -> ticket.state(Phase.DEAD_LETTER));
    }
}
