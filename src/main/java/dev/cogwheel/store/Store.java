package dev.cogwheel.store;

import static java.net.HttpURLConnection.HTTP_CONFLICT;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import dev.cogwheel.reconcile.Failure;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/** Keeps tables in ConfigMaps that their resource owns. Both methods throw {@link Failure}. */
public final class Store {
    private static final int TRIES = 20;

    private final KubernetesClient client;

    public Store(KubernetesClient client) {
        this.client = client;
    }

    /** Takes over as the table's only writer. */
    public Table open(HasMetadata owner, String name) {
        Shelf shelf = new Shelf(client, owner, name);
        return untilUndisturbed(shelf, () -> {
            // The claim comes first, so that the former writer can add nothing to what is loaded.
            return claim(shelf)
                    .flatMap(claimed -> load(shelf, claimed)
                            .map(loaded ->
                                    DurableTable.start(loaded.table(), new Writer(shelf, claimed, loaded.logged()))));
        });
    }

    /** A copy of the table as of one commit. Nothing is written. */
    public Table read(HasMetadata owner, String name) {
        Shelf shelf = new Shelf(client, owner, name);
        return untilUndisturbed(shelf, () -> {
            ConfigMap head = shelf.head();
            return head == null
                    ? Optional.of(new MemoryTable())
                    : load(shelf, head).map(Loaded::table);
        });
    }

    private static Table untilUndisturbed(Shelf shelf, Supplier<Optional<Table>> attempt) {
        try {
            for (int i = 0; i < TRIES; i++) {
                Optional<Table> table = attempt.get();
                if (table.isPresent()) {
                    return table.get();
                }
            }
        } catch (KubernetesClientException e) {
            throw Failure.of(e);
        }
        throw new Failure.Transient("StoreBusy", "another writer keeps changing ConfigMap " + shelf.headName());
    }

    /** Empty if somebody else wrote first. */
    private static Optional<ConfigMap> claim(Shelf shelf) {
        String writer = UUID.randomUUID().toString();
        ConfigMap head = shelf.head();
        try {
            return Optional.of(
                    head == null
                            ? shelf.createHead(Head.first(writer))
                            : shelf.updateHead(head, shelf.parse(head).takenBy(writer)));
        } catch (KubernetesClientException e) {
            if (e.getCode() == HTTP_CONFLICT || (head != null && e.getCode() == HTTP_NOT_FOUND)) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private record Loaded(MemoryTable table, long logged) {}

    /** Empty if a compaction took a chunk away meanwhile. */
    private static Optional<Loaded> load(Shelf shelf, ConfigMap map) {
        Head head = shelf.parse(map);
        List<byte[]> log = new ArrayList<>();
        long packed = 0;
        for (String id : head.chunks()) {
            try {
                log.add(shelf.chunk(id));
            } catch (Failure.Terminal e) {
                ConfigMap now = shelf.head();
                if (now != null && shelf.parse(now).chunks().contains(id)) {
                    throw e;
                }
                return Optional.empty();
            }
            packed += log.getLast().length;
            if (packed > Log.UNPACKED_LIMIT) {
                throw shelf.unreadable(shelf.headName(), "its chunks hold more than a table may");
            }
            if (packed > Log.HEAP_ROOM / 2) {
                throw noRoom(shelf);
            }
        }
        log.add(head.tailBytes());
        MemoryTable table = new MemoryTable();
        try {
            return Optional.of(new Loaded(table, Log.replay(log, table, Log.UNPACKED_LIMIT)));
        } catch (Log.NoRoom _) {
            throw noRoom(shelf);
        } catch (IOException e) {
            throw shelf.unreadable(shelf.headName(), e.getMessage());
        }
    }

    private static Failure noRoom(Shelf shelf) {
        return new Failure.Terminal(
                "StoreFull",
                "loading ConfigMap " + shelf.headName() + " would pass the limit of half the heap, "
                        + (Log.HEAP_ROOM >> 20) + " MiB; give Cogwheel more memory, or delete it to start afresh");
    }
}
