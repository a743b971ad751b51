package dev.cogwheel.queue;

import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * An entry as text: the version, then the running, the queued and the dead ticket. A ticket is its flags (-1 if there
 * is no ticket), priority, attempts, time queued, order, earliest start, and the length of its error (-1 if none)
 * followed by the error. Each number is in base 36 and ends in a comma.
 */
final class EntryFormat {
    private static final int VERSION = 1;
    private static final int RADIX = 36;
    private static final int ABSENT = -1;
    private static final int FLOOR = 1;
    private static final int ORPHAN = 2;

    private final String key;
    private final String text;
    private int position;

    private EntryFormat(String key, String text) {
        this.key = key;
        this.text = text;
    }

    static String write(Entry entry) {
        StringBuilder out = new StringBuilder();
        numbers(out, VERSION);
        write(out, entry.running());
        write(out, entry.queued());
        write(out, entry.dead());
        return out.toString();
    }

    private static void write(StringBuilder out, @Nullable Ticket ticket) {
        if (ticket == null) {
            numbers(out, ABSENT);
            return;
        }
        int flags = (ticket.floor() ? FLOOR : 0) | (ticket.orphan() ? ORPHAN : 0);
        numbers(out, flags, ticket.priority(), ticket.attempts(), ticket.queuedAt(), ticket.order());
        String error = ticket.error();
        numbers(out, ticket.notBefore(), error == null ? ABSENT : error.length());
        out.append(error == null ? "" : error);
    }

    private static void numbers(StringBuilder out, long... numbers) {
        for (long number : numbers) {
            out.append(Long.toString(number, RADIX)).append(',');
        }
    }

    static Entry read(String key, String text) {
        EntryFormat in = new EntryFormat(key, text);
        try {
            if (in.number() != VERSION) {
                throw unreadable(key, "was written by a later version of Cogwheel; upgrade, or");
            }
            Entry entry = new Entry(in.ticket(), in.ticket(), in.ticket());
            if (!write(entry).equals(text)) {
                throw unreadable(key, "is damaged;");
            }
            return entry;
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw unreadable(key, "is damaged;");
        }
    }

    private static Failure unreadable(String key, String why) {
        return new Failure.Terminal(
                "StoreUnreadable",
                "the queue's entry for " + Text.cut(key, 200) + " " + why
                        + " delete the ConfigMap that this resource owns to start afresh");
    }

    private @Nullable Ticket ticket() {
        long flags = number();
        if (flags == ABSENT) {
            return null;
        }
        boolean floor = (flags & FLOOR) != 0;
        boolean orphan = (flags & ORPHAN) != 0;
        return new Ticket(key, number(), (int) number(), number(), number(), number(), floor, orphan, error());
    }

    private @Nullable String error() {
        int length = (int) number();
        if (length == ABSENT) {
            return null;
        }
        position += length;
        return text.substring(position - length, position);
    }

    private long number() {
        int start = position;
        position = text.indexOf(',', start) + 1;
        return Long.parseLong(text, start, position - 1, RADIX);
    }
}
