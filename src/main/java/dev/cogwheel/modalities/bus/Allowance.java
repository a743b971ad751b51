package dev.cogwheel.modalities.bus;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Bounds the input that is held at once. A namespace gets half at most, so that one cannot shut out the others. */
public final class Allowance {
    static final long TOTAL = 64 << 20;

    /** What the smallest request counts as, which bounds their number too. */
    private static final long LEAST = 128 << 10;

    private final Map<String, Long> held = new HashMap<>();
    private long total;

    /** Returns what gives the bytes back, which may run more than once. */
    public synchronized Runnable take(String namespace, long bytes) {
        long share = Math.max(bytes, LEAST);
        if (total + share > TOTAL || held.getOrDefault(namespace, 0L) + share > TOTAL / 2) {
            throw new BusRefusal(429, "too much input is in progress; try again");
        }
        add(namespace, share);
        AtomicLong owed = new AtomicLong(share);
        return () -> add(namespace, -owed.getAndSet(0));
    }

    private synchronized void add(String namespace, long bytes) {
        total += bytes;
        held.merge(namespace, bytes, Long::sum);
        held.remove(namespace, 0L);
    }
}
