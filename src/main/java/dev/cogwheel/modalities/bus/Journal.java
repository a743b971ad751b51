package dev.cogwheel.modalities.bus;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Modality;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The latest events of one bus, and the salience that all its events add up to. */
final class Journal {
    static final int MAX_EVENTS = 500;

    private final InstantSource clock;
    private final Deque<BusEvent> events = new ArrayDeque<>();
    private final Salience salience = new Salience();
    private long seq;

    Journal(InstantSource clock) {
        this.clock = clock;
    }

    synchronized void add(BusEvent.Type type, Modality modality, String channel, ObjectNode data) {
        Instant now = clock.instant();
        if (events.size() == MAX_EVENTS) {
            events.removeFirst();
        }
        events.addLast(new BusEvent(++seq, type, modality, channel, now, data));
        salience.boost(type, channel, now);
    }

    /** Oldest first. */
    synchronized List<BusEvent> events() {
        return List.copyOf(events);
    }

    synchronized List<Salience.Score> salience() {
        return salience.ranked(clock.instant());
    }
}
