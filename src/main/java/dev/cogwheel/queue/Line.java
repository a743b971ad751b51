package dev.cogwheel.queue;

import static java.util.Comparator.comparingLong;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/** The tickets that wait for nothing but their time and their turn. Not safe for many threads. */
final class Line {
    /** One start in so many ignores priority, so that no key starves. */
    private static final int FAIR_TURN = 10;

    private static final Comparator<Ticket> AGE = comparingLong(Ticket::order).thenComparing(Ticket::key);

    private final NavigableSet<Ticket> delayed =
            new TreeSet<>(comparingLong(Ticket::notBefore).thenComparing(AGE));
    private final NavigableSet<Ticket> byPriority =
            new TreeSet<>(comparingLong(Ticket::priority).reversed().thenComparing(AGE));
    private final NavigableSet<Ticket> byWait =
            new TreeSet<>(comparingLong(Ticket::dueAt).thenComparing(AGE));
    private long turns;

    void add(Ticket ticket) {
        if (ticket.notBefore() == 0) {
            addDue(ticket);
        } else {
            delayed.add(ticket);
        }
    }

    void remove(Ticket ticket) {
        if (!delayed.remove(ticket)) {
            byPriority.remove(ticket);
            byWait.remove(ticket);
        }
    }

    /** Whose turn it is. The caller removes the ticket. */
    Optional<Ticket> next(long now) {
        if (dueCount(now) == 0) {
            return Optional.empty();
        }
        turns++;
        return Optional.of(turns % FAIR_TURN == 0 ? byWait.first() : byPriority.first());
    }

    int dueCount(long now) {
        ripen(now);
        return byPriority.size();
    }

    List<Ticket> due(long now, int limit) {
        ripen(now);
        return byPriority.stream().limit(limit).toList();
    }

    /** When the first of the delayed tickets is due. */
    Optional<Long> nextTime() {
        return delayed.isEmpty()
                ? Optional.empty()
                : Optional.of(delayed.first().notBefore());
    }

    private void ripen(long now) {
        while (!delayed.isEmpty() && delayed.first().notBefore() <= now) {
            addDue(delayed.removeFirst());
        }
    }

    private void addDue(Ticket ticket) {
        byPriority.add(ticket);
        byWait.add(ticket);
    }
}
