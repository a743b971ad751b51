package dev.cogwheel.cli;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.knowledge.Library;
import dev.cogwheel.testing.McpClient;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.model.FakeModel;
import dev.cogwheel.testing.model.Say;
import dev.cogwheel.text.Documents;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** {@code cogwheel mcp}, through a client that others wrote. */
class McpStdioIT {
    private static final String ID = "experiment_id";

    @RegisterExtension
    final Scene scene = new Scene();

    @TempDir
    Path folder;

    private McpClient connect() throws IOException {
        return McpClient.stdio(
                Map.of(),
                "-n",
                scene.namespace,
                "--kubeconfig",
                scene.stage.cluster().kubeconfig().toString());
    }

    private void experiment(FakeModel model) {
        scene.apply(scene.manifest("Experiment", "exp", """
                interval: 1s
                autoReconcile: false
                target: {model: small, url: '%s'}
                systemPrompts: [{id: main, content: Be kind.}]
                tasks: [{id: good, prompt: a, rubric: {contentEquals: a}}, {id: bad, prompt: b, rubric: {contentEquals: c}}]
                """.formatted(model.url()), ""));
    }

    @Test
    void withNoClusterItGivesExpertiseAndPlans() throws IOException {
        Path module = Files.createDirectory(folder.resolve("zoo"));
        Files.writeString(
                module.resolve("manifest.json"),
                "{\"name\": \"zoo\", \"version\": \"1.0.0\", \"description\": \"Animals\"}");
        Files.writeString(module.resolve("care.md"), "# Okapis\n\nAn okapi eats leaves at dawn.\n");
        Map<String, String> github = Map.of(
                "GITHUB_TOKEN",
                scene.token,
                "GITHUB_API_URL",
                scene.stage.github().url().toString());
        try (McpClient mcp = McpClient.stdio(github, "--modules", folder.toString(), "--read-only")) {
            assertThat(mcp.tools()).hasSize(8).doesNotContainValue(false);
            assertThat(mcp.result("cog_run_experiment", ID, "exp")
                            .path("thrown")
                            .asText())
                    .containsIgnoringCase("unknown tool");

            JsonNode first = mcp.call("cog_run", "task", "feed an okapi");
            assertThat(first.path("expertise").asText()).contains("leaves at dawn");
            assertThat(first.at("/left_out/0").asText()).contains("there is no cluster");
            JsonNode again = mcp.call("cog_chat", "message", "feed an okapi");
            assertThat(again.path("expertise").asText()).doesNotContain("leaves at dawn");
            assertThat(again.path("chunks_skipped_dedup").asInt()).isPositive();
            assertThat(mcp.call("cog_modules").findValuesAsText("name")).contains("zoo");
            assertThat(mcp.call("cog_status").path("left_out")).isNotEmpty();
            assertThat(mcp.error("cog_list_experiments")).contains("there is no cluster");

            assertThat(mcp.call(
                                    "cog_plan",
                                    "manifests",
                                    scene.issueSet("set", "items: [{id: a}]").toString())
                            .at("/plans/0/creates")
                            .asInt())
                    .isOne();
            assertThat(scene.repository.writes()).isEmpty();
            assertThat(mcp.error(
                            "cog_plan",
                            "manifests",
                            scene.issueSet("set", "itmes: []").toString()))
                    .contains("spec.itmes is unknown");
            assertThat(mcp.error("cog_plan", "manifests", "examples/issueset.yaml"))
                    .contains("no apiVersion");
            assertThat(mcp.error(
                            "cog_plan",
                            "manifests",
                            scene.issueSet("My_Set", "items: []").toString()))
                    .contains("metadata.name must be");
            assertThat(mcp.error("cog_run")).startsWith("task is required");
            assertThat(mcp.error("cog_run", "task", 3)).isEqualTo("task must be text");
            assertThat(mcp.error("cog_run", "tsak", "x"))
                    .isEqualTo("tsak is unknown; the arguments are task, namespace");
            assertThat(mcp.error("cog_get_experiment_status", ID, "a/b")).contains("must be a Kubernetes name");
        }
    }

    @Test
    void aClusterThatNeverAnswersIsLeftOut() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 8, InetAddress.getLoopbackAddress())) {
            Path kubeconfig = Files.writeString(folder.resolve("config"), """
                    current-context: c
                    contexts: [{name: c, context: {cluster: c, user: u}}]
                    clusters: [{name: c, cluster: {server: 'https://127.0.0.1:%d'}}]
                    users: [{name: u, user: {token: t}}]
                    """.formatted(silent.getLocalPort()));
            try (McpClient mcp = McpClient.stdio(Map.of("KUBECONFIG", kubeconfig.toString()))) {
                JsonNode answer = mcp.call("cog_run", "task", "write an IssueSet");
                assertThat(answer.path("chunks_returned").asInt()).isPositive();
                assertThat(answer.at("/left_out/0").asText()).contains("no answer within");
            }
        }
    }

    @Test
    void aBrokenKubeconfigIsNamedAndNotQuoted() throws IOException {
        Map<String, String> broken = Map.of(
                "KUBECONFIG",
                Files.writeString(folder.resolve("config"), "users: [{token: hunter2\n")
                        .toString());
        try (McpClient mcp = McpClient.stdio(broken)) {
            JsonNode answer = mcp.call("cog_run", "task", "write an IssueSet");
            assertThat(answer.path("chunks_returned").asInt()).isPositive();
            assertThat(answer.at("/left_out/0").asText()).contains("the kubeconfig cannot be read");
        }
        assertThat(Run.cogwheel(broken, "", "graph").err())
                .startsWith("cogwheel: the kubeconfig cannot be read")
                .hasLineCount(1)
                .doesNotContain("hunter2");
    }

    @Test
    void aSwitchOfContextChangesTheNamespaceToo() throws IOException {
        scene.apply("set", "suspend: true");
        Path kubeconfig = Files.copy(scene.stage.cluster().kubeconfig(), folder.resolve("config"));
        String original = Files.readString(kubeconfig);
        try (McpClient mcp = McpClient.stdio(Map.of("KUBECONFIG", kubeconfig.toString()))) {
            assertThat(mcp.error("cog_get_experiment_status", ID, "absent")).contains("namespace default ");
            ObjectNode config = (ObjectNode)
                    Documents.read(original, Documents.Dialect.KUBECTL).getFirst();
            config.withObject("/contexts/0/context").put("namespace", scene.namespace);
            Files.writeString(kubeconfig, config.toString());
            assertThat(mcp.call("cog_status").at("/resources/0/name").asText()).isEqualTo("set");
        }
    }

    @Test
    void configMapsAreReadPageByPageUntilTheLibraryIsFull() throws IOException {
        try (McpClient mcp = connect()) {
            modules("small", 12, "");
            assertThat(mcp.call("cog_modules").path("count").asInt()).isEqualTo(13);
            modules("big", 11, "a".repeat(900_000));
            JsonNode full = mcp.call("cog_modules");
            assertThat(full.path("count").asInt()).isEqualTo(11);
            assertThat(full.path("left_out").toString()).contains("the first 10 were read", "not active", "big8");
        }
    }

    private void modules(String prefix, int count, String page) {
        scene.kubectl(
                        IntStream.range(0, count)
                                .mapToObj(i -> """
            {"apiVersion": "v1", "kind": "ConfigMap", "metadata": {"name": "%1$s", "labels": {"%2$s": ""}},
             "data": {"manifest.json": "{\\"name\\": \\"%1$s\\"}", "page.md": "%3$s"}}
            """.formatted(prefix + i, Library.LABEL, page))
                                .collect(joining()),
                        "create",
                        "-f",
                        "-")
                .succeeded();
    }

    @Test
    void aBadLineIsRefusedAloneAndTheLastIsAnswered() {
        String input = "{nope\n[]\n\n" + "x".repeat(2 << 20) + "\n" + """
                {"jsonrpc": "2.0", "method": "notifications/initialized"}
                {"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"protocolVersion": "2024-11-05", "capabilities": {}, "clientInfo": {"name": "a", "version": "1"}}}
                {"jsonrpc": "2.0", "id": 2, "method": "nothing"}
                {"jsonrpc": "2.0", "id": 3, "method": "tools/call", "params": {"arguments": 1}}
                {"jsonrpc": "2.0", "id": "last", "method": "tools/call", "params": {"name": "cog_modules"}}""";
        Run run = Run.cogwheel(Map.of(), input, "mcp");
        assertThat(run.succeeded())
                .hasLineCount(7)
                .contains(
                        "-32700",
                        "-32600",
                        "1 MiB",
                        "\"protocolVersion\":\"2024-11-05\"",
                        "-32601",
                        "\"id\":3,\"error\"",
                        "\"id\":\"last\",\"result\"");
        assertThat(run.err()).isEmpty();
        assertThat(Run.cogwheel(
                                Map.of(),
                                "",
                                "mcp",
                                "--modules",
                                folder.resolve("none").toString())
                        .err())
                .contains("is no folder");
    }

    @Test
    void itRunsFollowsAndPinsAnExperiment() throws IOException {
        CompletableFuture<String> release = new CompletableFuture<>();
        try (FakeModel model = new FakeModel();
                McpClient mcp = connect()) {
            model.behave(asked -> Say.text(release.join() + asked.prompt()));
            assertThat(mcp.tools())
                    .hasSize(10)
                    .containsEntry("cog_run_experiment", false)
                    .containsEntry("cog_pin_baseline", false);
            assertThat(mcp.call("cog_list_experiments")).hasToString("{\"count\":0,\"experiments\":[]}");
            experiment(model);
            assertThat(mcp.call("cog_get_experiment_status", ID, "exp").path("task_ids"))
                    .hasToString("[\"good\",\"bad\"]");
            assertThat(mcp.error("cog_run_experiment", ID, "ex")).contains("has no Experiment ex;");
            assertThat(mcp.error("cog_run_experiment", ID, "exp", "target", "large"))
                    .contains("does not name the model large");

            try {
                assertThat(mcp.call("cog_run_experiment", ID, "exp", "target", "small")
                                .path("requested")
                                .asBoolean())
                        .isTrue();
                eventually(() -> assertThat(mcp.call("cog_get_experiment_status", ID, "exp")
                                .path("in_flight")
                                .asInt())
                        .isEqualTo(2));
                assertThat(mcp.call("cog_run_experiment", ID, "exp").path("requested"))
                        .hasToString("false");
            } finally {
                release.complete("");
            }
            eventually(() -> assertThat(
                            scene.get(Experiment.class, "exp").status().lastRun.complete())
                    .isTrue());
            assertThat(mcp.call("cog_get_experiment_status", ID, "exp").path("scorecard"))
                    .hasToString("{\"main\":{\"good\":true,\"bad\":false}}");

            assertThat(mcp.error("cog_pin_baseline", ID, "exp", "run_id", "run-9"))
                    .contains("no complete run");
            mcp.call("cog_pin_baseline", ID, "exp", "run_id", "run-1");
            assertThat(mcp.call("cog_list_experiments").at("/experiments/0").toString())
                    .contains(
                            "\"baseline_pinned\":\"run-1\"",
                            "\"trial_count\":2",
                            "\"pass_rate\":0.5",
                            "\"auto_reconcile\":false");
        }
    }

    @Test
    void onlyForceRunsPastAnOpenBreaker() throws IOException {
        try (FakeModel model = new FakeModel();
                McpClient mcp = connect()) {
            model.behave(_ -> Say.error(401, "bad key"));
            experiment(model);
            mcp.call("cog_run_experiment", ID, "exp");
            scene.await(Experiment.class, "exp", "CircuitOpen");
            assertThat(mcp.error("cog_run_experiment", ID, "exp")).contains("set force");
            model.behave(asked -> Say.text(asked.prompt()));
            mcp.call("cog_run_experiment", ID, "exp", "force", true);
            eventually(() -> assertThat(mcp.call("cog_get_experiment_status", ID, "exp")
                            .at("/scorecard/main/good")
                            .asBoolean())
                    .isTrue());
        }
    }

    @Test
    void itShowsHealthTheGraphAndModulesInConfigMaps() throws IOException {
        scene.converge("set", "items: [{id: a}]");
        scene.configMap(
                "zoo",
                Map.of(
                        "manifest.json", "{\"name\": \"zoo\", \"version\": \"1.0.0\", \"description\": \"Animals\"}",
                        "care.md", "# Okapis\n\nAn okapi eats leaves at dawn.\n"));
        scene.kubectl("", "label", "configmap", "zoo", Library.LABEL + "=true").succeeded();
        try (McpClient mcp = connect()) {
            eventually(
                    () -> assertThat(mcp.call("cog_status").at("/resources/0").toString())
                            .contains("\"health\":\"Healthy\"", "\"name\":\"set\""));
            eventually(() -> assertThat(mcp.call("cog_run", "task", "feed an okapi")
                            .path("expertise")
                            .asText())
                    .contains("leaves at dawn"));
            assertThat(mcp.call("cog_graph").path("edges")).isNotEmpty();
            assertThat(mcp.call("cog_graph", "query", "type=resource").path("nodes"))
                    .hasSize(1);
            assertThat(mcp.error("cog_graph", "query", "tpye=resource")).contains("tpye");
        }
    }
}
