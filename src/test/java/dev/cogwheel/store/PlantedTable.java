package dev.cogwheel.store;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;

/** Puts a table's ConfigMaps in place, as another process would have left them. */
public final class PlantedTable {
    private static final int CHUNK = 512 << 10;

    private PlantedTable() {}

    /** The log stands in the head so many times, and is stored once. */
    public static void plant(KubernetesClient client, HasMetadata owner, String table, byte[] log, int times) {
        Shelf shelf = new Shelf(client, owner, table);
        ConfigMap head = shelf.createHead(Head.first("test"));
        List<String> ids = new ArrayList<>();
        for (int start = 0; start < log.length; start += CHUNK) {
            byte[] chunk = Arrays.copyOfRange(log, start, Math.min(log.length, start + CHUNK));
            ids.add(Shelf.newChunkId(chunk));
            shelf.createChunk(head, ids.getLast(), chunk);
        }
        List<String> all =
                Collections.nCopies(times, ids).stream().flatMap(List::stream).toList();
        shelf.updateHead(head, shelf.parse(head).next(all, List.of(), new byte[0]));
    }

    /** The entries of each ConfigMap stay as they are. Only the names follow the new owner. */
    public static void restore(KubernetesClient client, HasMetadata owner, String table, List<ConfigMap> saved) {
        Shelf shelf = new Shelf(client, owner, table);
        ConfigMap head = shelf.createHead(Head.first("test"));
        String savedName = head(saved).getMetadata().getName();
        for (ConfigMap map : saved) {
            ConfigMap copy = new ConfigMapBuilder(map)
                    .withMetadata(new ObjectMetaBuilder(head.getMetadata())
                            .withName(map.getMetadata().getName().replace(savedName, shelf.headName()))
                            .withUid(null)
                            .withResourceVersion(null)
                            .build())
                    .build();
            client.resource(copy).createOr(existing -> existing.update());
        }
    }

    /** What saved ConfigMaps hold, with no cluster. */
    public static Table read(List<ConfigMap> saved) throws IOException {
        Head head = Head.of(head(saved));
        List<byte[]> log = new ArrayList<>();
        for (String id : head.chunks()) {
            saved.stream()
                    .filter(map -> map.getMetadata()
                            .getName()
                            .equals(head(saved).getMetadata().getName() + "-" + id))
                    .forEach(map -> log.add(
                            Base64.getDecoder().decode(map.getBinaryData().get("log"))));
        }
        log.add(head.tailBytes());
        Table table = new MemoryTable();
        Log.replay(log, table, Log.UNPACKED_LIMIT);
        return table;
    }

    private static ConfigMap head(List<ConfigMap> saved) {
        return saved.stream()
                .filter(map -> map.getData().containsKey("format"))
                .findFirst()
                .orElseThrow();
    }
}
