package dev.cogwheel.store;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.cogwheel.reconcile.Failure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers changes into groups, which a thread of its own hands to the writer. */
final class DurableTable implements Table {
    private static final Logger LOG = LoggerFactory.getLogger(DurableTable.class);
    private static final long LINGER = MILLISECONDS.toNanos(750);
    private static final long PATIENCE = SECONDS.toNanos(10);
    private static final long CHECK_INTERVAL = MINUTES.toNanos(1);

    private final MemoryTable memory;
    private final NavigableMap<String, String> entries;
    private final Writer writer;

    /** Not virtual, because busy workers could keep it from every carrier. */
    private final Thread committer = Thread.ofPlatform().daemon().name("store").unstarted(this::commitUntilStopped);

    private Map<String, Change> pending = new HashMap<>();
    private long pendingSince;
    private long liveBytes;

    // Changes are numbered: the last that was made, that a flush waits for, and that is stored.
    private long made;
    private long wanted;
    private long stored;

    private long checkedAt = System.nanoTime();
    private boolean superseded;
    private boolean closed;
    private @Nullable Failure trouble;

    private record Group(List<Change> changes, boolean whole, long upTo) {}

    private DurableTable(MemoryTable memory, Writer writer) {
        this.memory = memory;
        this.entries = memory.entries();
        this.writer = writer;
        entries.forEach((key, value) -> liveBytes += new Change(key, value).size());
    }

    static Table start(MemoryTable loaded, Writer writer) {
        writer.sweepInherited();
        DurableTable table = new DurableTable(loaded, writer);
        table.committer.start();
        return table;
    }

    @Override
    public void put(String key, String value) {
        change(key, value);
    }

    @Override
    public void remove(String key) {
        change(key, null);
    }

    private synchronized void change(String key, @Nullable String value) {
        String old = entries.get(key);
        if (Objects.equals(old, value)) {
            return;
        }
        boolean wasFull = full();
        Change change = new Change(key, value);
        if (old != null) {
            liveBytes -= new Change(key, old).size();
        }
        if (value == null) {
            memory.remove(key);
        } else {
            memory.put(key, value);
            liveBytes += change.size();
        }
        if (pending.isEmpty()) {
            pendingSince = System.nanoTime();
        }
        if (pending.isEmpty() || wasFull != full()) {
            notifyAll();
        }
        pending.put(key, change);
        made++;
    }

    @Override
    public NavigableMap<String, String> entries() {
        return entries;
    }

    @Override
    public synchronized void flush() {
        long target = made;
        long deadline = System.nanoTime() + PATIENCE;
        wanted = target;
        notifyAll();
        while (superseded || stored < target) {
            long left = deadline - System.nanoTime();
            if (superseded) {
                throw failure("StoreSuperseded", "has another writer now, or is gone");
            } else if (closed) {
                throw failure("StoreClosed", "is closed");
            } else if (full()) {
                throw new Failure.Terminal(
                        "StoreFull",
                        "the state in ConfigMap " + writer.name() + " would grow past " + (Log.TABLE_LIMIT >> 20)
                                + " MiB; divide the work among several resources");
            } else if (left <= 0) {
                throw trouble != null ? trouble : failure("KubernetesError", "could not be written in time");
            }
            try {
                NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw failure("Interrupted", "was still being written");
            }
        }
    }

    @Override
    public boolean superseded() {
        synchronized (this) {
            if (superseded || closed || System.nanoTime() - checkedAt < CHECK_INTERVAL) {
                return superseded;
            }
            checkedAt = System.nanoTime();
        }
        boolean displaced = writer.displaced();
        if (displaced) {
            supersede();
        }
        return displaced;
    }

    @Override
    public void close() {
        try {
            flush();
        } catch (Failure e) {
            LOG.info("closing a table that may have unstored changes: {}", e.getMessage());
        }
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        try {
            // A moment for a sweep that is under way.
            committer.join(1000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        committer.interrupt();
    }

    private void commitUntilStopped() {
        try {
            for (Group group = nextGroup(); group != null; group = nextGroup()) {
                writer.commit(group.changes(), group.whole(), this::troubled);
                committed(group);
                writer.sweep();
            }
        } catch (Writer.Superseded | InterruptedException e) {
            LOG.debug("no longer writing {}", writer.name(), e);
        } finally {
            stopped();
        }
    }

    /** Waits until a commit is due. A table that is too big is not stored at all, as a part would break the order. */
    private synchronized @Nullable Group nextGroup() throws InterruptedException {
        while (!closed && !superseded) {
            long left = pendingSince + LINGER - System.nanoTime();
            if (pending.isEmpty() || full()) {
                wait();
            } else if (wanted <= stored && left > 0) {
                NANOSECONDS.timedWait(this, left);
            } else {
                return takeGroup();
            }
        }
        return null;
    }

    private Group takeGroup() {
        List<Change> changes = new ArrayList<>(pending.values());
        pending = new HashMap<>();
        boolean whole =
                writer.wouldOutgrow(changes.stream().mapToLong(Change::size).sum(), liveBytes);
        if (whole) {
            changes.clear();
            entries.forEach((key, value) -> changes.add(new Change(key, value)));
        }
        return new Group(changes, whole, made);
    }

    private synchronized void committed(Group group) {
        stored = group.upTo();
        checkedAt = System.nanoTime();
        trouble = null;
        notifyAll();
    }

    private synchronized void troubled(Failure failure) {
        if (trouble == null && !closed) {
            LOG.warn("cannot write ConfigMap {}, and will keep trying: {}", writer.name(), failure.getMessage());
        }
        trouble = failure;
    }

    /** Whatever ended the commits of an open table, the cure is to open it anew. */
    private synchronized void stopped() {
        if (!closed) {
            supersede();
        }
    }

    private synchronized void supersede() {
        superseded = true;
        notifyAll();
    }

    private boolean full() {
        return liveBytes > Log.TABLE_LIMIT;
    }

    private Failure failure(String reason, String predicate) {
        return new Failure.Transient(reason, "the state in ConfigMap " + writer.name() + " " + predicate);
    }
}
