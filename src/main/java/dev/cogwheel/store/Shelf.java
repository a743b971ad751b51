package dev.cogwheel.store;

import static java.net.HttpURLConnection.HTTP_CONFLICT;

import dev.cogwheel.api.Names;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The ConfigMaps of one table. The resource owns the head and the head owns the chunks, so deleting either leaves
 * nothing behind.
 */
final class Shelf {
    private static final String LABEL = Names.GROUP + "/store";
    private static final String BYTES = "log";

    private final KubernetesClient client;
    private final HasMetadata owner;
    private final String table;
    private final String headName;

    Shelf(KubernetesClient client, HasMetadata owner, String table) {
        if (!table.matches("[a-z0-9]([-a-z0-9]{0,38}[a-z0-9])?")) {
            throw new IllegalArgumentException("a table's name must be a DNS label of at most 40 characters");
        }
        this.client = client;
        this.owner = owner;
        this.table = table;
        String uid = Objects.requireNonNull(owner.getMetadata().getUid(), "the owner has no UID");
        String stem = Text.cut(owner.getMetadata().getName(), 100, "").replace('.', '-');
        headName = stem + "-" + table + "-" + Text.sha256(uid).substring(0, 10);
    }

    String headName() {
        return headName;
    }

    @Nullable
    ConfigMap head() {
        return get(headName);
    }

    boolean owns(ConfigMap head) {
        return owns(owner, head);
    }

    Head parse(ConfigMap head) {
        if (!owns(head)) {
            throw inTheWay(headName);
        }
        try {
            return Head.of(head);
        } catch (IllegalArgumentException e) {
            throw unreadable(headName, e.getMessage());
        }
    }

    ConfigMap createHead(Head head) {
        return client.resource(head.onto(blank(headName, owner))).create();
    }

    /** Refused if the ConfigMap has changed since {@code known} was read. */
    ConfigMap updateHead(ConfigMap known, Head head) {
        return client.resource(head.onto(known)).update();
    }

    /** No two chunks ever share an ID, so no writer can spoil another's. It ends in the checksum. */
    static String newChunkId(byte[] bytes) {
        return UUID.randomUUID().toString().substring(24) + Head.checksum(bytes);
    }

    byte[] chunk(String id) {
        ConfigMap map = get(chunkName(id));
        if (map == null) {
            throw unreadable(chunkName(id), "it is missing");
        }
        byte[] bytes = Base64.getDecoder().decode(map.getBinaryData().getOrDefault(BYTES, ""));
        if (!id.endsWith(Head.checksum(bytes))) {
            throw unreadable(chunkName(id), "its checksum is wrong");
        }
        return bytes;
    }

    void createChunk(ConfigMap head, String id, byte[] bytes) {
        ConfigMap map = blank(chunkName(id), head);
        map.setBinaryData(Map.of(BYTES, Base64.getEncoder().encodeToString(bytes)));
        try {
            client.resource(map).create();
        } catch (KubernetesClientException e) {
            // An earlier try may have arrived although its reply did not.
            ConfigMap there = e.getCode() == HTTP_CONFLICT ? get(chunkName(id)) : null;
            if (there == null) {
                throw e;
            }
            if (!owns(head, there)) {
                throw inTheWay(chunkName(id));
            }
        }
    }

    void deleteChunk(ConfigMap head, String id) {
        ConfigMap map = get(chunkName(id));
        if (map != null && owns(head, map)) {
            client.resource(map)
                    .lockResourceVersion(map.getMetadata().getResourceVersion())
                    .delete();
        }
    }

    Failure unreadable(String name, @Nullable String why) {
        return new Failure.Terminal(
                "StoreUnreadable",
                "ConfigMap " + name + " cannot be read: " + why + "; delete ConfigMap " + headName
                        + " to start afresh");
    }

    private Failure inTheWay(String name) {
        return new Failure.Terminal(
                "StoreUnreadable",
                "ConfigMap " + name + " is in the way: this " + owner.getKind()
                        + " does not own it, but needs the name for its state; move or delete it");
    }

    private String chunkName(String id) {
        return headName + "-" + id;
    }

    private @Nullable ConfigMap get(String name) {
        return client.configMaps()
                .inNamespace(owner.getMetadata().getNamespace())
                .withName(name)
                .get();
    }

    private ConfigMap blank(String name, HasMetadata parent) {
        return new ConfigMapBuilder()
                .withNewMetadata()
                .withName(name)
                .withNamespace(owner.getMetadata().getNamespace())
                .addToLabels(LABEL, table)
                .addNewOwnerReference()
                .withApiVersion(parent.getApiVersion())
                .withKind(parent.getKind())
                .withName(parent.getMetadata().getName())
                .withUid(parent.getMetadata().getUid())
                .endOwnerReference()
                .endMetadata()
                .build();
    }

    private static boolean owns(HasMetadata parent, ConfigMap map) {
        return map.hasOwnerReferenceFor(parent.getMetadata().getUid());
    }
}
