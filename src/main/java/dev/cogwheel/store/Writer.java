package dev.cogwheel.store;

import static java.net.HttpURLConnection.HTTP_CONFLICT;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import dev.cogwheel.reconcile.Failure;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes commits to a table's ConfigMaps. Only {@link #displaced} may be called from a second thread. */
final class Writer {
    private static final Logger LOG = LoggerFactory.getLogger(Writer.class);
    private static final int CHUNK_BYTES = 512 << 10;

    /** Every commit sends the whole tail again, so it is kept short. */
    private static final int TAIL_BYTES = 64 << 10;

    /** Spares a small table a compaction at every other commit. */
    private static final int SLACK_BYTES = 32 << 10;

    /** Another writer has the table, or it is gone. */
    @SuppressWarnings("serial")
    static final class Superseded extends Exception {}

    private interface Step {
        void run() throws Superseded;
    }

    private final Shelf shelf;
    private final String id;
    private ConfigMap map;
    private Head head;
    private List<String> loose;
    private long logged;
    private boolean sweepDue;

    Writer(Shelf shelf, ConfigMap claimed, long logged) {
        this.shelf = shelf;
        this.map = claimed;
        this.head = shelf.parse(claimed);
        this.id = head.writer();
        this.loose = head.loose();
        this.logged = logged;
    }

    String name() {
        return shelf.headName();
    }

    /** Whether so many more bytes would make the log more than twice the size of the table. */
    boolean wouldOutgrow(long more, long live) {
        return logged + more > 2 * live + SLACK_BYTES;
    }

    /**
     * Stores the changes, however long that takes.
     *
     * @param whole whether they are the whole table, and replace the log
     * @param trouble hears of each failed try
     */
    void commit(List<Change> changes, boolean whole, Consumer<Failure> trouble)
            throws Superseded, InterruptedException {
        byte[] before = whole ? new byte[0] : head.tailBytes();
        byte[] packed = Log.pack(changes);
        byte[] tail = ByteBuffer.allocate(before.length + packed.length)
                .put(before)
                .put(packed)
                .array();
        Map<String, byte[]> fresh = tail.length > TAIL_BYTES ? split(tail) : Map.of();
        List<String> kept = whole ? List.of() : head.chunks();
        List<String> dropped = whole ? head.chunks() : List.of();
        try {
            if (!fresh.isEmpty()) {
                // Naming the chunks before they exist lets the next writer find them after a crash.
                Head intent = head.next(head.chunks(), join(loose, fresh.keySet()), head.tailBytes());
                insist(() -> advance(intent), trouble);
                for (Map.Entry<String, byte[]> chunk : fresh.entrySet()) {
                    insist(() -> shelf.createChunk(map, chunk.getKey(), chunk.getValue()), trouble);
                }
            }
            Head next =
                    head.next(join(kept, fresh.keySet()), join(loose, dropped), fresh.isEmpty() ? tail : new byte[0]);
            insist(() -> advance(next), trouble);
        } catch (Superseded e) {
            withdraw(fresh.keySet());
            throw e;
        }
        loose = head.loose();
        logged = (whole ? 0 : logged) + changes.stream().mapToLong(Change::size).sum();
        sweepDue |= whole || !fresh.isEmpty();
    }

    /** Deletes what earlier writers left. It stays on record for one more sweep, as they may not have stopped yet. */
    void sweepInherited() {
        delete(loose);
    }

    void sweep() {
        if (sweepDue && delete(loose)) {
            loose = List.of();
        }
        sweepDue = false;
    }

    /** Asks the API server. No answer counts as no. */
    boolean displaced() {
        try {
            return !mine(shelf.head());
        } catch (KubernetesClientException e) {
            return false;
        }
    }

    private boolean mine(@Nullable ConfigMap current) {
        return current != null
                && shelf.owns(current)
                && id.equals(current.getData().get("writer"));
    }

    /** Safe to repeat: a try whose reply was lost is recognised by its writer and serial. */
    private void advance(Head next) throws Superseded {
        try {
            map = shelf.updateHead(map, next);
        } catch (KubernetesClientException e) {
            if (e.getCode() != HTTP_CONFLICT && e.getCode() != HTTP_NOT_FOUND) {
                throw e;
            }
            ConfigMap current = shelf.head();
            if (current == null || !mine(current)) {
                throw new Superseded();
            }
            if (says(current, next)) {
                map = current;
            } else if (says(current, head)) {
                // Only its metadata changed, as when somebody adds a label.
                map = shelf.updateHead(current, next);
            } else {
                throw new Superseded();
            }
        }
        head = next;
    }

    private boolean says(ConfigMap current, Head expected) {
        try {
            return shelf.parse(current).equals(expected);
        } catch (Failure.Terminal e) {
            return false;
        }
    }

    private static void insist(Step step, Consumer<Failure> trouble) throws Superseded, InterruptedException {
        for (long pause = 100; ; pause = Math.min(2 * pause, 3000)) {
            try {
                step.run();
                return;
            } catch (KubernetesClientException | Failure e) {
                trouble.accept(Failure.of(e));
            }
            Thread.sleep(pause);
        }
    }

    /** Takes back the chunks of a refused commit, unless it did arrive and the new writer builds on it. */
    private void withdraw(Collection<String> ids) {
        if (ids.isEmpty()) {
            return;
        }
        try {
            ConfigMap current = shelf.head();
            List<String> used =
                    current == null ? List.of() : shelf.parse(current).chunks();
            delete(ids.stream().filter(chunk -> !used.contains(chunk)).toList());
        } catch (KubernetesClientException | Failure e) {
            LOG.debug("leaving the unused chunks of {} to its next writer", name(), e);
        }
    }

    private boolean delete(List<String> ids) {
        try {
            ids.forEach(chunk -> shelf.deleteChunk(map, chunk));
            return true;
        } catch (KubernetesClientException e) {
            LOG.debug("leaving the unused chunks of {} to the next sweep", name(), e);
            return false;
        }
    }

    private static Map<String, byte[]> split(byte[] bytes) {
        Map<String, byte[]> chunks = new LinkedHashMap<>();
        for (int start = 0; start < bytes.length; start += CHUNK_BYTES) {
            byte[] chunk = Arrays.copyOfRange(bytes, start, Math.min(bytes.length, start + CHUNK_BYTES));
            chunks.put(Shelf.newChunkId(chunk), chunk);
        }
        return chunks;
    }

    private static List<String> join(List<String> first, Collection<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
