package dev.cogwheel.queue;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One turn of a key. Times are in milliseconds of the epoch.
 *
 * @param order the place in line among equal priorities, which a clock is too coarse to give
 * @param notBefore zero for at once
 * @param orphan whether its last run ended with the process
 */
record Ticket(
        String key,
        long priority,
        int attempts,
        long queuedAt,
        long order,
        long notBefore,
        boolean floor,
        boolean orphan,
        @Nullable String error) {

    long dueAt() {
        return Math.max(queuedAt, notBefore);
    }

    /** This ticket, at its place in line, once it also stands for the other. */
    Ticket merge(@Nullable Ticket other) {
        if (other == null) {
            return this;
        }
        long time;
        if (floor != other.floor) {
            time = floor ? notBefore : other.notBefore;
        } else {
            time = floor ? Math.max(notBefore, other.notBefore) : Math.min(notBefore, other.notBefore);
        }
        return new Ticket(
                key,
                Math.max(priority, other.priority),
                Math.max(attempts, other.attempts),
                queuedAt,
                order,
                time,
                floor || other.floor,
                false,
                error != null ? error : other.error);
    }

    Ticket started() {
        return new Ticket(key, priority, attempts + 1, queuedAt, order, 0, false, false, error);
    }

    Ticket unstarted() {
        return new Ticket(key, priority, attempts - 1, queuedAt, order, 0, false, false, error);
    }

    Ticket orphaned() {
        return new Ticket(key, priority, attempts, queuedAt, order, 0, false, true, error);
    }

    Ticket failed(String newError) {
        return new Ticket(key, priority, attempts, queuedAt, order, 0, false, false, newError);
    }

    Ticket atTheBack(long now, long newOrder) {
        return new Ticket(key, priority, attempts, now, newOrder, notBefore, floor, orphan, error);
    }

    Ticket noSoonerThan(long time) {
        return new Ticket(key, priority, attempts, queuedAt, order, Math.max(notBefore, time), floor, orphan, error);
    }

    KeyState state(KeyState.Phase phase) {
        return new KeyState(
                key,
                phase,
                priority,
                attempts,
                Instant.ofEpochMilli(queuedAt),
                notBefore == 0 ? null : Instant.ofEpochMilli(notBefore),
                error);
    }
}
