package dev.cogwheel.paths;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.github.FakeGit;
import dev.cogwheel.testing.github.WebhookSignature;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Which keys reach a handler, whatever happens to the branch. */
class WatchingIT {
    @RegisterExtension
    final Scene scene = new Scene();

    @AutoClose
    final HandlerServer handler = new HandlerServer();

    private final Paths paths = new Paths(scene);

    private List<String> handled() {
        paths.synced();
        return handler.take();
    }

    @Test
    void rewritesRenamesAndDeletionsComeOutRight() {
        paths.apply(handler.spec());
        assertThat(Scene.ready(paths.await("Synced")).message()).contains("empty");
        FakeGit git = scene.repository.git();
        String first = git.push(Map.of("a.yaml", "1", "dir/b #%é.yaml", "2", "dir/skip.txt", "3"));
        paths.synced();
        assertThat(handler.calls)
                .filteredOn(call -> call.path("path").asText().startsWith("dir"))
                .singleElement()
                .hasToString(
                        "{\"key\":\"https://github.com/%s/blob/main/dir/b #%%é.yaml\",\"repository\":\"%s\",\"path\":\"dir/b #%%é.yaml\",\"commit\":\"%s\",\"deleted\":false,\"contentBase64\":\"Mg==\"}"
                                .formatted(scene.repositoryName, scene.repositoryName, first));
        assertThat(handled()).hasSize(2);

        git.forcePush(Map.of("a.yaml/inside.yaml", "1", "dir/b #%é.yaml", "2"));
        assertThat(handled()).as("a file became a folder").containsExactly("-a.yaml", "a.yaml/inside.yaml");
        git.reset(first);
        assertThat(handled()).containsExactly("-a.yaml/inside.yaml", "a.yaml");
        git.push(Paths.files(350, "many/d%d/f%d.yaml", ""));
        assertThat(handled()).hasSize(350);
        git.reset(first);
        assertThat(handled()).hasSize(350).allMatch(path -> path.startsWith("-many/"));
        assertThat(paths.status().paths).isEqualTo(2);
    }

    @Test
    void aTruncatedTreeIsReadLevelByLevel() {
        scene.repository.git().treeLimit(120);
        scene.repository.git().push(Paths.files(300, "top/d%d/f%d.yaml", ""));
        paths.apply(handler.spec());
        assertThat(handled()).hasSize(300).doesNotHaveDuplicates();
    }

    @Test
    void aDeletedBranchIsNoDeletedFiles() {
        FakeGit git = scene.repository.git();
        git.push("a.yaml", "1");
        String first = git.push("release/#1", Map.of("b.yaml", "2"));
        paths.apply(handler.spec() + "branch: 'release/#1'");
        paths.at(first, "Synced");
        assertThat(handler.take()).hasSize(2);
        git.deleteBranch("release/#1");
        assertThat(paths.await("BranchNotFound").health).isEqualTo(CommonStatus.Health.MISSING);
        paths.at(git.push("release/#1", Map.of("b.yaml", "3")), "Synced");
        assertThat(handler.take()).containsExactly("b.yaml");
    }

    @Test
    void aCaptureMayBeAFolderOrTheEndOfAPath() {
        scene.repository.git().push(Map.of("modules/x/a", "1", "modules/x/b", "2", "configs/c.yaml", "3"));
        paths.apply(handler.spec() + "patterns: ['(modules/[^/]+)/.+', 'configs/(.+)\\.yaml']");
        paths.synced();
        assertThat(handler.calls)
                .extracting(call -> call.path("key").asText().replaceFirst(".*/main/", "") + " "
                        + call.path("contentBase64").asText())
                .containsExactlyInAnyOrder("modules/x ", "c Mw==");
        handler.take();
        scene.repository.git().delete("modules/x/a");
        assertThat(handled()).containsExactly("modules/x");
    }

    @Test
    void whatHappenedWhileSuspendedOrDownIsFound() throws IOException {
        Operator operator = scene.startOperator();
        FakeGit git = scene.repository.git();
        git.push(Map.of("same.yaml", "1", "changed.yaml", "1", "gone.yaml", "1"));
        paths.apply(handler.spec());
        assertThat(handled()).hasSize(3);
        paths.apply(handler.spec() + "suspend: true");
        paths.await("Suspended");
        git.push("changed.yaml", "2");
        scene.requestPass(PathReconciler.class, Paths.NAME);
        paths.await("Suspended");
        assertThat(handler.calls).isEmpty();

        operator.kill();
        git.forcePush(Map.of("same.yaml", "1", "changed.yaml", "2"));
        paths.apply(handler.spec());
        scene.startOperator();
        assertThat(handled()).containsExactly("-gone.yaml", "changed.yaml");
    }

    @Test
    void aResyncQueuesEveryPathAgainAndLeavesTheResourceReady() {
        scene.repository.git().push(Paths.files(20, "d%d/f%d.yaml", ""));
        paths.apply(handler.spec() + "resyncPeriod: 3s\ninterval: 1h");
        paths.synced();
        handler.take();
        eventually(() -> assertThat(handler.calls.stream()
                        .map(call -> call.path("path").asText())
                        .distinct())
                .hasSize(20));
        assertThat(Scene.ready(paths.status()).holds()).isTrue();
    }

    private int deliver(Operator to, String name, String body, String secret) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        to.url().resolve("/webhooks/github/" + scene.namespace + "/" + name))
                .version(HttpClient.Version.HTTP_1_1)
                .POST(HttpRequest.BodyPublishers.ofString(body));
        if (secret != null) {
            request.header(WebhookSignature.HEADER, WebhookSignature.of(secret, body));
        }
        try (HttpClient client = HttpClient.newHttpClient()) {
            return client.send(request.build(), HttpResponse.BodyHandlers.discarding())
                    .statusCode();
        }
    }

    @Test
    void aSignedWebhookMakesItImmediateThroughAnyReplica() throws Exception {
        Map<String, String> lease = Map.of("COGWHEEL_LEADER_ELECT", "true", "COGWHEEL_LEASE_NAME", scene.namespace);
        Operator leader = scene.startOperator(lease);
        scene.repository.git().push("a.yaml", "1");
        paths.converge(handler.spec() + "interval: 1h");
        Operator standby = scene.startOperator(lease);
        String push = "{\"ref\": \"refs/heads/main\", \"after\": \"stale\"}";
        assertThat(deliver(leader, Paths.NAME, push, "hook"))
                .as("no webhookSecret yet")
                .isEqualTo(401);
        scene.secret(
                "github",
                Map.of("token", scene.token, "url", scene.stage.github().url().toString(), "webhookSecret", "hook\n"));
        assertThat(List.of(
                        deliver(leader, Paths.NAME, push, null),
                        deliver(leader, Paths.NAME, push, "wrong"),
                        deliver(leader, "absent", push, "hook")))
                .containsOnly(401);
        handler.take();

        scene.repository.git().push("b.yaml", "1");
        assertThat(deliver(leader, Paths.NAME, push + " ".repeat(20 << 20), "hook"))
                .isEqualTo(202);
        assertThat(handled()).containsExactly("b.yaml");
        scene.repository.git().push("c.yaml", "1");
        for (int repeat = 0; repeat < 2; repeat++) {
            assertThat(deliver(standby, Paths.NAME, "{\"when\": \"now\", \"body\": " + push + "}", "hook"))
                    .isEqualTo(202);
        }
        assertThat(handled()).containsExactly("c.yaml");

        try (Socket socket = new Socket(leader.url().getHost(), leader.url().getPort())) {
            socket.getOutputStream()
                    .write(("POST /webhooks/github/a/b HTTP/1.1\r\nHost: a\r\nContent-Length: " + ((25 << 20) + 1)
                                    + "\r\n\r\n")
                            .getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                    .endsWith("413");
        }
    }
}
