package dev.cogwheel.server;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chainguard.workqueue.GetKeyStateRequest;
import chainguard.workqueue.ProcessRequest;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.paths.Queues;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.queue.KeyState;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Producer;
import dev.cogwheel.testing.Scene;
import io.grpc.Metadata;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Real tokens and real RBAC, over queues that only remember. */
class WorkqueueIT {
    private static final String RECONCILER = "cogwheel-reconciler";

    @RegisterExtension
    final Scene scene = new Scene();

    private final Map<String, Enqueue> stored = new TreeMap<>();
    private final AtomicLong nanos = new AtomicLong();
    private String failing = "";
    private Workqueue workqueue;

    /** The reconcilers a, b and c, which all cover the key k. */
    private final class Three implements Queues {
        @Override
        public List<ResourceRef> covering(String key) {
            return List.of("a", "b", "c").stream()
                    .filter(_ -> key.equals("k"))
                    .map(name -> new ResourceRef("PathReconciler", scene.namespace, name))
                    .toList();
        }

        @Override
        public void enqueue(ResourceRef reconciler, Enqueue request) {
            if (!covering("k").contains(reconciler)) {
                throw new NoSuchElementException();
            }
            if (!request.key().equals("k")) {
                throw new IllegalArgumentException("not its key");
            }
            if (reconciler.name().equals(failing)) {
                throw new Failure.Transient("QueueNotOpen", "not yet");
            }
            stored.put(reconciler.name(), request);
        }

        @Override
        public Optional<KeyState> state(ResourceRef reconciler, String key) {
            return Optional.ofNullable(stored.get(reconciler.name()))
                    .map(request -> new KeyState(
                            key, KeyState.Phase.RUNNING, request.priority(), 3, Instant.ofEpochSecond(9), null, null));
        }

        @Override
        public boolean pushed(ResourceRef reconciler) {
            return false;
        }
    }

    @BeforeEach
    void serve() {
        workqueue = new Workqueue(new Three(), new Callers(scene.client, nanos::get));
    }

    private static ProcessRequest request(String key) {
        return ProcessRequest.newBuilder().setKey(key).build();
    }

    private void refused(Metadata headers, String key, String message) {
        assertThatThrownBy(() -> workqueue.process(headers, request(key))).hasMessageStartingWith(message);
    }

    @Test
    void aKeyGoesToEveryReconcilerThatTheCallerMayUse() throws IOException {
        Producer producer = Producer.create(scene, "producer").allowed("create", "b, c");
        workqueue.process(
                producer.headers(), ProcessRequest.parseFrom(HexFormat.of().parseHex("0a016b10071805")));
        Enqueue expected = new Enqueue("k", 7, Duration.ofSeconds(5), false);
        assertThat(stored).isEqualTo(Map.of("b", expected, "c", expected));

        GetKeyStateRequest lookup = GetKeyStateRequest.parseFrom(HexFormat.of().parseHex("0a016b"));
        assertThatThrownBy(() -> workqueue.state(producer.headers(), lookup)).hasMessageStartingWith("NOT_FOUND");
        Producer reader = Producer.create(scene, "reader").allowed("get", "a, c");
        assertThat(HexFormat.of()
                        .formatHex(workqueue.state(reader.headers(), lookup).toByteArray()))
                .isEqualTo("0a016b" + "1002" + "1807" + "2003" + "2809" + "308092b8c398feffffff01");
        refused(reader.headers(RECONCILER, scene.namespace + "/a"), "k", "PERMISSION_DENIED");
    }

    @Test
    void aQueueThatFailsWithholdsTheAcknowledgementAndStarvesNoOther() {
        failing = "a";
        refused(Producer.create(scene, "producer").allowed("create", "a, b").headers(), "k", "not yet");
        assertThat(stored).containsOnlyKeys("b");
    }

    @Test
    void metadataNamesOneReconciler() {
        Producer producer = Producer.create(scene, "producer").allowed("create", "a, b, gone");
        workqueue.process(producer.headers(RECONCILER, scene.namespace + "/b"), request("k"));
        refused(producer.headers(RECONCILER, scene.namespace + "/gone"), "k", "NOT_FOUND");
        refused(producer.headers(RECONCILER, scene.namespace + "/a"), "x", "INVALID_ARGUMENT: not its key");
        refused(producer.headers(RECONCILER, "a"), "k", "INVALID_ARGUMENT");
        refused(producer.headers(RECONCILER, "default/a"), "k", "PERMISSION_DENIED");
        refused(producer.headers(), "", "INVALID_ARGUMENT");
        assertThat(stored).containsOnlyKeys("b");
    }

    @Test
    void aStrangerLearnsNothing() {
        Producer stranger = Producer.create(scene, "stranger");
        refused(new Metadata(), "k", "UNAUTHENTICATED");
        refused(new Producer(scene, "nobody", "no-token").headers(), "k", "UNAUTHENTICATED");
        for (String key : List.of("k", "uncovered")) {
            refused(stranger.headers(), key, "NOT_FOUND: no PathReconciler that you may use covers this key");
        }
        for (String name : List.of("/a", "/gone")) {
            refused(stranger.headers(RECONCILER, scene.namespace + name), "k", "PERMISSION_DENIED");
        }
        assertThat(stored).isEmpty();
    }

    @Test
    void aRightIsRememberedBriefly() {
        Producer producer = Producer.create(scene, "producer").allowed("create", "a");
        workqueue.process(producer.headers(), request("k"));
        scene.kubectl("", "delete", "rolebinding", "producer").succeeded();
        workqueue.process(producer.headers(), request("k"));
        eventually(() -> {
            nanos.addAndGet(Callers.REMEMBERED.toNanos());
            refused(producer.headers(), "k", "NOT_FOUND");
        });
    }

    @Test
    void aStandbyForwardsOnceAndOnlyToALivingLeader() throws IOException {
        Map<String, String> lease = Map.of("COGWHEEL_LEADER_ELECT", "true", "COGWHEEL_LEASE_NAME", scene.namespace);
        // Only the leader has the server off, so that refusal shows who answered.
        Operator leader = scene.startOperator(lease);
        eventually(() -> assertThat(leader.metric("cogwheel_leader")).isEqualTo(1));
        Operator standby = scene.startOperator(lease, "--workqueue-server");
        Producer producer = Producer.create(scene, "producer");
        for (Operator replica : List.of(leader, standby)) {
            assertThatThrownBy(() -> producer.call(replica, stub -> stub.process(request("k"))))
                    .hasMessageContainingAll("UNIMPLEMENTED", "--workqueue-server");
        }
        assertThatThrownBy(
                        () -> producer.call(standby, stub -> stub.process(request("k")), "cogwheel-forwarded", "true"))
                .hasMessageStartingWith("UNAVAILABLE: no replica leads");
        assertThatThrownBy(() -> producer.call(standby, stub -> stub.process(request("k".repeat(70_000)))))
                .hasMessageStartingWith("RESOURCE_EXHAUSTED");
        leader.kill();
        assertThatThrownBy(() -> producer.call(standby, stub -> stub.process(request("k"))))
                .hasMessageStartingWith("UNAVAILABLE");
        assertThat(standby.log()).doesNotContain(producer.token(), "ERROR");
    }
}
