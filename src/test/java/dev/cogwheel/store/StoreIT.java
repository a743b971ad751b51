package dev.cogwheel.store;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.testing.Scene;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Secret;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StoreIT {
    @RegisterExtension
    final Scene scene = new Scene();

    private final Random random = new Random(1);
    private Secret owner;
    private Shelf shelf;

    private record Sample(ConfigMap head, ConfigMap chunk) {}

    @BeforeEach
    void findOwner() {
        owner = scene.get(Secret.class, "github");
        shelf = new Shelf(scene.client, owner, "state");
    }

    private Table open() {
        return new Store(scene.client).open(owner, "state");
    }

    private Map<String, String> read() {
        return new Store(scene.client).read(owner, "state").entries();
    }

    private void store(String key, String value) {
        try (Table table = open()) {
            table.put(key, value);
            table.flush();
        }
    }

    private List<ConfigMap> maps() {
        return scene.client
                .configMaps()
                .inNamespace(scene.namespace)
                .withLabel("cogwheel.dev/store")
                .list()
                .getItems();
    }

    private Head head() {
        return shelf.parse(shelf.head());
    }

    private String noise(int length) {
        byte[] bytes = new byte[length / 4 * 3];
        random.nextBytes(bytes);
        return Base64.getEncoder().encodeToString(bytes);
    }

    private static void refused(ThrowingCallable call, String reason, String... words) {
        assertThatThrownBy(call)
                .hasMessageContainingAll(words)
                .isInstanceOfSatisfying(
                        Failure.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }

    @Test
    void readingWritesNothing() {
        assertThat(read()).isEmpty();
        assertThat(maps()).isEmpty();
    }

    @Test
    void aSmallCommitIsOneWriteAndNeedsNoFlush() {
        store("gone", "x");
        try (Table table = open()) {
            table.remove("gone");
            eventually(() -> assertThat(read()).isEmpty());
            table.put("a", "1");
            table.flush();
            long serial = head().serial();
            table.put("a", "1");
            table.remove("absent");
            table.flush();
            table.put("b", "2");
            table.flush();
            assertThat(head().serial()).isEqualTo(serial + 1);
            assertThat(maps()).hasSize(1);
        }
    }

    @Test
    void aStaleWriterIsRefused() {
        try (Table stale = open()) {
            store("a", "new");
            stale.put("a", noise(200_000));
            refused(stale::flush, "StoreSuperseded", shelf.headName());
            assertThat(stale.superseded()).isTrue();
        }
        assertThat(read()).isEqualTo(Map.of("a", "new"));
        assertThat(maps()).hasSize(1);
    }

    @Test
    void neitherALostReplyNorALabelIsAnotherWriter() throws Exception {
        ConfigMap claimed = shelf.createHead(Head.first("me"));
        List<Change> changes = List.of(new Change("a", "1"));
        new Writer(shelf, claimed, 0).commit(changes, false, _ -> {});
        Writer unaware = new Writer(shelf, claimed, 0);
        unaware.commit(changes, false, _ -> {});
        scene.patch(ConfigMap.class, shelf.headName(), "{\"metadata\": {\"labels\": {\"team\": \"x\"}}}");
        unaware.commit(List.of(new Change("b", "2")), false, _ -> {});
        assertThat(read()).containsOnlyKeys("a", "b");
        assertThat(head().serial()).isEqualTo(3);
    }

    @Test
    void compactionBoundsTheSizeAndDoesNotDisturbAReader() {
        store("a", noise(200_000));
        try (Table table = open()) {
            // Not on the common pool, which may have one thread, and which the HTTP client needs.
            CompletableFuture<Void> writing = CompletableFuture.runAsync(
                    () -> {
                        for (int i = 0; i < 12; i++) {
                            table.put("a", noise(200_000));
                            table.flush();
                        }
                    },
                    Thread::startVirtualThread);
            while (!writing.isDone()) {
                assertThat(read().get("a").length()).isEqualTo(200_000);
            }
            writing.join();
            eventually(() -> assertThat(maps().size()).isLessThanOrEqualTo(3));
            table.remove("a");
            eventually(() -> assertThat(maps().size()).isOne());
        }
    }

    @Test
    void openingSweepsWhatACrashLeft() {
        ConfigMap head =
                shelf.createHead(Head.first("crashed").next(List.of(), List.of("made", "unmade"), new byte[0]));
        shelf.createChunk(head, "made", new byte[1]);
        open().close();
        assertThat(maps()).hasSize(1);
    }

    @Test
    void bigValuesAndManyEntriesFit() {
        try (Table table = open()) {
            table.put("big", noise(4 << 20));
            for (int i = 0; i < 300_000; i++) {
                table.put("k" + i, "v" + i);
            }
            eventually(table::flush);
            assertThat(read().equals(table.entries())).isTrue();
        }
    }

    @Test
    void growthPastTheLimitIsRefusedUntilItIsUndone() {
        try (Table table = open()) {
            String value = "x".repeat(4 << 20);
            // Holding the table keeps a commit from taking a part.
            synchronized (table) {
                for (int i = 0; i < 32; i++) {
                    table.put("k" + i, value);
                }
            }
            refused(table::flush, "StoreFull", "128 MiB");
            synchronized (table) {
                for (int i = 1; i < 32; i++) {
                    table.remove("k" + i);
                }
            }
            table.flush();
            assertThat(read().keySet()).containsExactly("k0");
        }
    }

    @Test
    void damageIsNamedWithItsCure() {
        store("a", noise(200_000));
        String chunk = shelf.headName() + "-" + head().chunks().getFirst();
        scene.patch(ConfigMap.class, chunk, "{\"binaryData\": {\"log\": \"AAAA\"}}");
        refused(this::open, "StoreUnreadable", chunk, "delete ConfigMap " + shelf.headName() + " ");
        scene.delete(ConfigMap.class, chunk);
        refused(this::read, "StoreUnreadable", chunk, "missing");
        scene.delete(ConfigMap.class, shelf.headName());
        store("b", "2");
        assertThat(read()).containsOnlyKeys("b");
    }

    @Test
    void aDeletedHeadTakesItsChunksAndEndsItsWriter() {
        store("a", noise(200_000));
        try (Table table = open()) {
            scene.delete(ConfigMap.class, shelf.headName());
            table.put("b", "2");
            refused(table::flush, "StoreSuperseded", "gone");
        }
        eventually(() -> assertThat(maps().size()).isZero());
    }

    @Test
    void somebodyElsesConfigMapIsLeftAlone() {
        scene.configMap(shelf.headName(), Map.of("mine", "yes"));
        refused(this::open, "StoreUnreadable", shelf.headName(), "does not own");
        assertThat(shelf.head().getData()).isEqualTo(Map.of("mine", "yes"));
    }

    @Test
    void formatOneKeepsOpeningAndALaterOneIsRefused() throws IOException {
        Sample sample = new ObjectMapper().readValue(StoreIT.class.getResourceAsStream("format-1.json"), Sample.class);
        ConfigMap head = shelf.createHead(Head.first("test"));
        sample.head().setMetadata(head.getMetadata());
        scene.client.resource(sample.head()).update();
        scene.client
                .resource(sample.chunk()
                        .edit()
                        .withNewMetadata()
                        .withNamespace(scene.namespace)
                        .withName(
                                shelf.headName() + "-" + sample.head().getData().get("chunks"))
                        .endMetadata()
                        .build())
                .create();
        store("added", "1");
        assertThat(read()).isEqualTo(Map.of("kept", "naïve ✓", "changed", "new", "empty", "", "added", "1"));
        scene.patch(ConfigMap.class, shelf.headName(), "{\"data\": {\"format\": \"2\"}}");
        refused(this::open, "StoreUnreadable", "format 2");
    }
}
