package dev.cogwheel.paths;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chainguard.workqueue.GetKeyStateRequest;
import chainguard.workqueue.ProcessRequest;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.PathReconcilerStatus;
import dev.cogwheel.paths.HandlerServer.Answer;
import dev.cogwheel.testing.GitOps;
import dev.cogwheel.testing.GrpcReconciler;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Producer;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.Fault;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What handlers' answers do to the queue and to the issues. */
class HandlersIT {
    private static final String FINDING =
            "{\"findings\": [{\"id\": \"x\", \"message\": \"Bad \\udce9\", \"line\": 4, \"score\": 1.0, \"tags\": {\"a\": null, \"b\": []}}]}";

    @RegisterExtension
    final Scene scene = new Scene();

    @AutoClose
    final HandlerServer handler = new HandlerServer();

    private final Paths paths = new Paths(scene);

    @Test
    void anErrorLeavesTheIssuesAndEndsAsADeadLetterThatCanBeRetried() throws IOException {
        scene.secret("checker", Map.of("url", handler.url(), "token", scene.token));
        handler.answer(200, FINDING);
        scene.repository.git().push("a.yaml", "1");
        paths.converge(
                "handler: {http: {secretRef: {name: checker}}}\nmaxRetry: 2\nissues: {template: {title: '{{id}} {{score}}'}}");
        assertThat(paths.open()).containsExactly("x 1.0");
        assertThat(handler.authorizations).containsOnly("Bearer " + scene.token);

        handler.answer(503, "busy with " + scene.token);
        PathReconcilerStatus status = paths.at(scene.repository.git().push("a.yaml", "2"), "DeadLetters");
        assertThat(status.health).isEqualTo(CommonStatus.Health.DEGRADED);
        assertThat(status.failures)
                .singleElement()
                .satisfies(failure -> assertThat(failure.error()).contains("503 busy with"));
        assertThat(handler.take()).hasSize(3);
        assertThat(paths.open()).hasSize(1);
        assertThat(GitOps.verdict(scene, "PathReconciler", Paths.NAME)).startsWith("Degraded Failed");
        eventually(() -> assertThat(paths.queue().succeeded())
                .containsPattern("a.yaml +DeadLetter +100 +2 +the handler answered 503"));

        handler.answer(204, "");
        paths.queue("--retry").succeeded();
        paths.synced();
        assertThat(paths.open()).isEmpty();
        assertThat(paths.queue("--enqueue", "b.txt").err()).contains("spec.patterns");
        handler.take();
        paths.queue("--enqueue", "a.yaml").succeeded();
        eventually(() -> assertThat(handler.calls).hasSize(1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            422 | no                          | Synced   | 422
            429 | slow down                   | Retrying | 429
            200 | <html>                      | Retrying | unreadable
            200 | {"findings": [{"line": 1}]} | Retrying | each with an id
            200 | BIG                         | Retrying | limit of 4194304 bytes
            """)
    void noBadAnswerLooksLikeNoFindings(int status, String body, String reason, String error) {
        handler.answer(200, FINDING);
        scene.repository.git().push("a.yaml", "1");
        paths.converge(handler.spec());
        handler.answer(status, body.replace("BIG", " ".repeat((4 << 20) + 1)));
        assertThat(paths.at(scene.repository.git().push("a.yaml", "2"), reason)
                        .failures
                        .getFirst()
                        .error())
                .contains(error);
        assertThat(paths.open()).hasSize(1);

        scene.repository.git().delete("a.yaml");
        eventually(() ->
                assertThat(paths.open()).as("a deleted file needs no answer").isEmpty());
    }

    @Test
    void aDeletionThatFailedReachesTheCorrectedHandler() {
        scene.repository.git().push("a.yaml", "1");
        paths.converge(handler.spec());
        handler.answer(503, "");
        paths.at(scene.repository.git().delete("a.yaml"), "Retrying");
        try (HandlerServer corrected = new HandlerServer()) {
            paths.converge(corrected.spec());
            assertThat(corrected.take()).containsExactly("-a.yaml");
        }
    }

    @Test
    void aFindingGetsItsIssueFromTheQuotaThatReadsLeave() {
        CompletableFuture<Answer> held = new CompletableFuture<>();
        handler.behaviour = _ -> held.join();
        scene.repository.git().push("a.yaml", "1");
        paths.apply(handler.spec());
        eventually(() -> assertThat(handler.calls).hasSize(1));
        scene.account.quota(900, Instant.now().plusSeconds(3000));
        paths.await("RateLimited");
        held.complete(new Answer(200, FINDING));
        eventually(() -> assertThat(paths.open()).hasSize(1));
    }

    @Test
    void aHandlerCanAskForMoreTimeAndQueueOtherKeys() {
        AtomicBoolean first = new AtomicBoolean(true);
        handler.behaviour = _ -> new Answer(
                200, first.getAndSet(false) ? "{\"requeueAfterSeconds\": 0.5, \"queueKeys\": [\"b.yaml\"]}" : "{}");
        scene.repository.git().push("a.yaml", "1");
        paths.apply(handler.spec());
        eventually(() -> assertThat(handler.calls).hasSize(3));
        assertThat(handler.take()).containsExactly("-b.yaml", "a.yaml", "a.yaml");
    }

    @Test
    void queuedAndRunningKeysSurviveAKill() throws IOException {
        Operator operator = scene.startOperator();
        CompletableFuture<Answer> held = new CompletableFuture<>();
        handler.behaviour = _ -> held.join();
        scene.repository.git().push(Paths.files(30, "d%d/f%d.yaml", ""));
        paths.apply(handler.spec() + "concurrency: 3");
        eventually(() -> assertThat(paths.status().queue).isEqualTo(new PathReconcilerStatus.Queue(27, 3, 0, 0)));
        paths.queue("--enqueue", "extra.yaml").succeeded();
        operator.kill();
        assertThat(handler.take()).hasSize(3);
        held.complete(new Answer(200, ""));

        scene.startOperator();
        paths.synced();
        assertThat(handler.take()).hasSize(31).doesNotHaveDuplicates().contains("-extra.yaml");
    }

    @Test
    void aQueueThatHasYetToOpenIsUnavailableAndASuspendedOneIsNotFound() throws IOException {
        Operator first = scene.startOperator();
        scene.repository.git().push("a.yaml", "1");
        paths.converge("");
        Producer producer = Producer.create(scene, "producer").allowed("create", Paths.NAME);
        first.kill();
        Fault outage = scene.repository.on("GET", ".*").always().answer(503, "Unavailable");
        Operator second = scene.startOperator("--workqueue-server");
        ProcessRequest request = ProcessRequest.newBuilder()
                .setKey("https://github.com/" + scene.repositoryName + "/blob/main/a.yaml")
                .build();
        List<Runnable> calls = List.of(
                () -> producer.call(second, stub -> stub.process(request)),
                () -> producer.call(
                        second,
                        stub -> stub.process(request),
                        "cogwheel-reconciler",
                        scene.namespace + "/" + Paths.NAME));
        calls.forEach(
                call -> assertThatThrownBy(call::run).hasMessageContainingAll("UNAVAILABLE", "yet to open its queue"));

        outage.close();
        paths.await("Synced");
        eventually(() -> calls.forEach(Runnable::run));

        paths.apply("suspend: true");
        paths.await("Suspended");
        calls.forEach(call -> assertThatThrownBy(call::run).hasMessageStartingWith("NOT_FOUND"));
    }

    @Test
    void aGrpcReconcilerGetsPushesAndWhatProducersSendToAStandbyEvenAfterTheLeaderIsKilled() throws IOException {
        Map<String, String> lease = Map.of(
                "COGWHEEL_LEADER_ELECT",
                "true",
                "COGWHEEL_LEASE_NAME",
                scene.namespace,
                "COGWHEEL_WORKQUEUE_SERVER",
                "true");
        Operator leader = scene.startOperator(lease);
        try (GrpcReconciler reconciler = new GrpcReconciler(0)) {
            reconciler.answer(new byte[0]);
            Supplier<List<String>> keys = () -> reconciler.requests.stream()
                    .map(bytes -> new String(bytes, UTF_8))
                    .toList();
            String url = "https://github.com/" + scene.repositoryName + "/blob/main/";
            scene.repository.git().push("a.yaml", "1");
            paths.converge("handler: {grpc: {address: '" + reconciler.address() + "'}}");
            assertThat(keys.get()).singleElement().asString().contains(url + "a.yaml");
            assertThat(paths.requests("/git/blobs") + paths.requests("/tarball"))
                    .isZero();

            Operator standby = scene.startOperator(lease);
            Producer producer = Producer.create(scene, "producer").allowed("create,get", Paths.NAME);
            producer.call(
                    standby,
                    stub -> stub.process(ProcessRequest.newBuilder()
                            .setKey(url + "b.yaml")
                            .setPriority(7)
                            .setDelaySeconds(3600)
                            .build()));
            producer.call(
                    standby,
                    stub -> stub.process(ProcessRequest.newBuilder()
                            .setKey("any key")
                            .setDelaySeconds(5)
                            .build()),
                    "cogwheel-reconciler",
                    scene.namespace + "/" + Paths.NAME);
            leader.kill();
            eventually(() -> assertThat(keys.get()).anyMatch(key -> key.endsWith("any key")));
            assertThat(producer.call(
                                    standby,
                                    stub -> stub.getKeyState(GetKeyStateRequest.newBuilder()
                                            .setKey(url + "b.yaml")
                                            .build()))
                            .getPriority())
                    .isEqualTo(7);
        }
    }
}
