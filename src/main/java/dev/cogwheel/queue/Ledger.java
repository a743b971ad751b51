package dev.cogwheel.queue;

import dev.cogwheel.store.Table;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Keeps the entries, their indexes and the table in step. Not safe for many threads. */
final class Ledger {
    private static final String PREFIX = "q/";

    private final Table table;
    private final Map<String, Entry> entries = new HashMap<>();
    private final Line line = new Line();
    private final Map<String, Ticket> dead = new TreeMap<>();
    private final Map<String, Ticket> retrying = new TreeMap<>();
    private final Set<String> held = new HashSet<>();
    private int queued;
    private int running;
    private long lastOrder;

    /** What was running is queued at its old place, in memory only: the next start would conclude the same. */
    Ledger(Table table) {
        this.table = table;
        table.below(PREFIX).forEach((name, text) -> {
            String key = name.substring(PREFIX.length());
            Entry entry = EntryFormat.read(key, text);
            Ticket run = entry.running();
            index(key, run == null ? entry : entry.requeued(run.orphaned()));
        });
    }

    static List<KeyState> stored(Table table) {
        return table.below(PREFIX).entrySet().stream()
                .map(row -> EntryFormat.read(row.getKey().substring(PREFIX.length()), row.getValue()))
                .flatMap(entry -> entry.state().stream())
                .toList();
    }

    Entry get(String key) {
        return entries.getOrDefault(key, Entry.NONE);
    }

    void set(String key, Entry entry) {
        if (entry.equals(get(key))) {
            return;
        }
        index(key, entry);
        if (entry.equals(Entry.NONE)) {
            table.remove(PREFIX + key);
        } else {
            table.put(PREFIX + key, EntryFormat.write(entry));
        }
    }

    /** Keeps a key out of the line, or lets it back in. */
    void hold(String key, boolean hold) {
        if (hold) {
            held.add(key);
        } else {
            held.remove(key);
        }
        index(key, get(key));
    }

    private void index(String key, Entry entry) {
        Entry old = get(key);
        if (old.queued() != null) {
            queued--;
            line.remove(old.queued());
            retrying.remove(key);
        }
        Ticket ticket = entry.queued();
        if (ticket != null) {
            queued++;
            lastOrder = Math.max(lastOrder, ticket.order());
            if (entry.running() == null && !held.contains(key)) {
                line.add(ticket);
            }
            if (ticket.error() != null) {
                retrying.put(key, ticket);
            }
        }
        running += (entry.running() == null ? 0 : 1) - (old.running() == null ? 0 : 1);
        if (entry.dead() == null) {
            dead.remove(key);
        } else {
            dead.put(key, entry.dead());
        }
        if (entry.equals(Entry.NONE)) {
            entries.remove(key);
        } else {
            entries.put(key, entry);
        }
    }

    long nextOrder() {
        return ++lastOrder;
    }

    int size() {
        return entries.size();
    }

    Line line() {
        return line;
    }

    Collection<Ticket> dead() {
        return dead.values();
    }

    Collection<Ticket> retrying() {
        return retrying.values();
    }

    Counts counts(long now) {
        return new Counts(queued, line.dueCount(now), running, dead.size(), retrying.size());
    }
}
