package dev.cogwheel.server;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.testing.McpClient;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Producer;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.testing.model.FakeModel;
import dev.cogwheel.testing.model.Say;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The operator's {@code /mcp}. The operator is an administrator here, so each denial shows that the caller's token was used. */
class McpHttpIT {
    private static final String ID = "experiment_id";
    private static final String PING = "{\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": \"ping\"}";
    private static final String INITIALIZE = """
            {"jsonrpc": "2.0", "id": 1, "method": "initialize",
             "params": {"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "a", "version": "1"}}}""";

    @RegisterExtension
    final Scene scene = new Scene();

    private void grant(String account, String verbs, String resources) {
        String role = account + "-" + verbs.replace(",", "-");
        scene.kubectl("", "create", "role", role, "--verb", verbs, "--resource", resources)
                .succeeded();
        scene.kubectl(
                        "",
                        "create",
                        "rolebinding",
                        role,
                        "--role",
                        role,
                        "--serviceaccount",
                        scene.namespace + ":" + account)
                .succeeded();
    }

    private static HttpRequest.Builder post(Operator operator, String token, String body) {
        return HttpRequest.newBuilder(operator.url().resolve("/mcp"))
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body));
    }

    private static int status(HttpRequest.Builder request) {
        return BusCaller.send(request).statusCode();
    }

    @Test
    void aCallerHasItsOwnRightsAndNothingOfTheOperators() throws IOException {
        String github = scene.stage.github().url().toString();
        Operator operator = scene.startOperator(
                Map.of("GITHUB_TOKEN", scene.token, "GITHUB_API_URL", github),
                "--mcp-server",
                "--allowed-hosts",
                scene.stage.github().url().getAuthority());
        String token = Producer.create(scene, "agent").token();
        scene.apply(scene.manifest(
                "Experiment",
                "exp",
                "autoReconcile: false\ntarget: {model: m, url: '" + github
                        + "'}\ntasks: [{id: a, prompt: a, rubric: {contentEquals: a}}]",
                ""));
        String set = scene.issueSet("set", "items: [{id: a}]").toString();
        String secret = "\n---\n{apiVersion: v1, kind: Secret, metadata: {name: github}, stringData: {token: "
                + scene.token + ", url: '%s'}}";
        try (McpClient mcp = McpClient.http(operator, token);
                FakeModel unlisted = new FakeModel()) {
            JsonNode manual = mcp.call("cog_run", "task", "write an IssueSet");
            assertThat(manual.path("chunks_returned").asInt()).isPositive();
            eventually(
                    () -> assertThat(mcp.call("cog_modules").at("/left_out/0").asText())
                            .contains("cannot list resource \"configmaps\""));
            assertThat(mcp.error("cog_list_experiments"))
                    .contains("system:serviceaccount:" + scene.namespace + ":agent", "cannot list");
            assertThat(mcp.error("cog_graph")).contains("cannot list");
            assertThat(mcp.call("cog_status").has("resources")).isFalse();

            grant("agent", "get,list", "experiments,issuesets");
            eventually(() -> assertThat(
                            mcp.call("cog_list_experiments").path("count").asInt())
                    .isOne());
            assertThat(mcp.error("cog_list_experiments", "namespace", "default"))
                    .contains("cannot list");
            assertThat(mcp.error("cog_run_experiment", ID, "exp")).contains("cannot patch");
            assertThat(mcp.error("cog_plan", "manifests", set)).contains("cannot get resource \"secrets\"");
            assertThat(mcp.error("cog_plan", "manifests", set + secret.formatted(github)))
                    .contains("right to create secrets");
            assertThat(scene.repository.requests()).isEmpty();

            scene.kubectl("", "apply", "-f", "examples/knowledge-module.yaml").succeeded();
            assertThat(mcp.call("cog_run", "task", "escalate a critical finding")
                            .toString())
                    .doesNotContain("on call");
            grant("agent", "list", "configmaps");
            eventually(() -> assertThat(mcp.call("cog_run", "task", "escalate a critical finding")
                            .toString())
                    .contains("on call"));
            try (McpClient stranger =
                    McpClient.http(operator, Producer.create(scene, "stranger").token())) {
                assertThat(stranger.call("cog_run", "task", "escalate a critical finding")
                                .toString())
                        .as("what one caller has loaded stays hidden from another")
                        .doesNotContain("on call", "cog-team-conventions");
            }
            assertThat(mcp.error("cog_pin_baseline", ID, "exp", "run_id", "run-1"))
                    .contains("cannot get resource \"configmaps\"");

            grant("agent", "get,create", "secrets");
            eventually(() -> assertThat(mcp.call("cog_plan", "manifests", set)
                            .at("/plans/0/creates")
                            .asInt())
                    .isOne());
            assertThat(mcp.call("cog_plan", "manifests", set + secret.formatted(github))
                            .path("changes")
                            .asBoolean())
                    .isTrue();
            assertThat(mcp.error("cog_plan", "manifests", set + secret.formatted(unlisted.url())))
                    .contains("--allowed-hosts");
            assertThat(mcp.error(
                            "cog_plan", "manifests", set.replace("{\"name\":\"github\"}", "{\"name\":\"absent\"}")))
                    .as("the operator's GITHUB_TOKEN is not used")
                    .endsWith("absent is in no file and no cluster; add it to the manifests");
        }
        assertThat(operator.log()).doesNotContain(token, scene.token, "ERROR");
    }

    @Test
    void aStandbyAnswersAndSessionsBelongToTheirCallers() throws IOException {
        Map<String, String> settings = Map.of(
                "COGWHEEL_LEADER_ELECT", "true", "COGWHEEL_LEASE_NAME", scene.namespace, "COGWHEEL_MCP_SERVER", "true");
        Operator leader = scene.startOperator(settings, "--mcp-read-only");
        eventually(() -> assertThat(leader.metric("cogwheel_leader")).isEqualTo(1));
        Operator standby = scene.startOperator(settings, "--mcp-read-only");
        String token = Producer.create(scene, "agent").token();
        String other = Producer.create(scene, "other").token();
        try (McpClient mcp = McpClient.http(standby, token)) {
            assertThat(mcp.tools()).hasSize(8).doesNotContainValue(false);
            assertThat(mcp.result("cog_pin_baseline", ID, "exp", "run_id", "run-1")
                            .path("thrown")
                            .asText())
                    .containsIgnoringCase("unknown tool");
            assertThat(mcp.call("cog_run", "task", "write an IssueSet")
                            .path("chunks_skipped_dedup")
                            .asInt())
                    .isZero();
            assertThat(mcp.call("cog_chat", "message", "write an IssueSet")
                            .path("chunks_skipped_dedup")
                            .asInt())
                    .isPositive();
        }

        String session = BusCaller.send(post(standby, token, INITIALIZE))
                .headers()
                .firstValue(McpEndpoint.SESSION)
                .orElseThrow();
        assertThat(status(post(leader, token, PING).header(McpEndpoint.SESSION, session)))
                .isEqualTo(200);
        assertThat(status(post(standby, other, PING).header(McpEndpoint.SESSION, session)))
                .isEqualTo(404);
        assertThat(status(post(standby, token, "")
                        .header(McpEndpoint.SESSION, session)
                        .DELETE()))
                .isEqualTo(204);
        assertThat(status(post(standby, token, PING).header(McpEndpoint.SESSION, session)))
                .isEqualTo(404);

        assertThat(status(post(scene.stage.operator(), token, PING)))
                .as("off by default")
                .isEqualTo(404);
        assertThat(status(post(standby, "wrong", PING))).isEqualTo(401);
        assertThat(status(post(standby, token, PING).header("Origin", "https://example.com")))
                .isEqualTo(403);
        assertThat(status(post(standby, token, PING).header("Origin", "http://localhost:6274")))
                .isEqualTo(200);
        assertThat(status(post(standby, token, PING).GET())).isEqualTo(405);
        assertThat(status(post(standby, token, PING).setHeader("Content-Type", "text/plain")))
                .isEqualTo(415);
        assertThat(status(post(standby, token, PING).header(McpEndpoint.VERSION, "1999")))
                .isEqualTo(400);
        assertThat(status(post(standby, token, "{nope"))).isEqualTo(400);
        HttpResponse<byte[]> large = BusCaller.send(post(standby, token, " ".repeat(2 << 20)));
        assertThat(large.statusCode() + new String(large.body(), UTF_8))
                .startsWith("413")
                .contains("1 MiB");

        leader.close();
        eventually(() -> assertThat(status(post(standby, token, INITIALIZE))).isEqualTo(200));
        assertThat(leader.log() + standby.log()).doesNotContain(token, "ERROR");
    }

    @Test
    void anExperimentsModelCallsTheTools() throws IOException {
        Operator operator = scene.startOperator("--mcp-server");
        scene.secret(
                "cogwheel",
                Map.of(
                        "url",
                        operator.url() + "/mcp",
                        "token",
                        Producer.create(scene, "model").token()));
        grant("model", "list", "experiments");
        eventually(() -> scene.kubectl(
                        "",
                        "auth",
                        "can-i",
                        "list",
                        "experiments",
                        "--as",
                        "system:serviceaccount:" + scene.namespace + ":model")
                .succeeded());
        try (FakeModel model = new FakeModel()) {
            model.behave(asked -> asked.toolResults().isEmpty()
                    ? Say.call(
                            asked.prompt(),
                            asked.prompt().equals("cog_run") ? "{\"task\": \"write an IssueSet\"}" : "{}")
                    : Say.text(asked.toolResults().getFirst()));
            scene.apply(scene.manifest("Experiment", "self", """
                    target: {model: small, url: '%s'}
                    tools: [{name: cogwheel, secretRef: {name: cogwheel}}]
                    tasks:
                      - {id: list, prompt: cog_list_experiments, rubric: {expectedTools: [cog_list_experiments], contentContains: ['"id":"self"']}}
                      - {id: manual, prompt: cog_run, rubric: {expectedTools: [cog_run], contentContains: [chunks_returned, IssueSet]}}
                      - {id: denied, prompt: cog_graph, rubric: {contentContains: [cannot list]}}
                    """.formatted(model.url()), ""));
            assertThat(scene.await(Experiment.class, "self", "Synced").lastRun.passed())
                    .isEqualTo(3);
            assertThat(model.requests().getFirst().toolDescriptions()).hasSize(10);
        }
    }
}
