package dev.cogwheel.experiments.tools;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.SecretRef;
import dev.cogwheel.api.ToolServer;
import dev.cogwheel.experiments.tools.Toolbox.Result;
import dev.cogwheel.experiments.tools.Toolbox.Tool;
import dev.cogwheel.mcp.MockMcpServer;
import dev.cogwheel.mcp.SelfSigned;
import dev.cogwheel.mcp.ServerIdentity;
import dev.cogwheel.net.AddressGuard;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Proxies;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.testing.Local;
import dev.cogwheel.testing.TestCertificate;
import dev.cogwheel.text.Text;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The time limit is below that of a call, so a caller that is left waiting fails its test. */
@Timeout(50)
class McpToolboxTest {
    private static final String TOKEN = "t0ps3cret";

    private final List<String> log = new CopyOnWriteArrayList<>();

    @AutoClose
    private final ScriptedServer scripted = new ScriptedServer();

    private record OneSecret(Map<String, String> entries) implements Surroundings {
        @Override
        public Optional<Map<String, byte[]>> secret(String namespace, String name, Instant freshSince) {
            return Optional.of(entries.keySet().stream()
                    .collect(toMap(key -> key, key -> entries.get(key).getBytes(UTF_8))));
        }

        @Override
        public Optional<Map<String, byte[]>> configMap(String namespace, String name) {
            return Optional.empty();
        }

        @Override
        public <R extends CogwheelResource<?, ?>> List<R> rivals(R resource) {
            return List.of();
        }
    }

    private static Toolbox toolbox(Object url, String authority, Network network) {
        return McpToolbox.connect(
                List.of(new ToolServer("kit", null, new SecretRef("kit"), null)),
                "default",
                new OneSecret(Map.of("url", url.toString(), "token", TOKEN, "ca.crt", authority)),
                Instant.EPOCH,
                network);
    }

    private static Toolbox toolbox(Object url) {
        return toolbox(url, "", Local.network());
    }

    private MockMcpServer mock(int port, SSLContext tls) {
        return new MockMcpServer(new MockMcpServer.Options(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port), tls, null, log::add, false));
    }

    private static ObjectNode arguments() {
        return JsonNodeFactory.instance.objectNode();
    }

    private static String echo(Toolbox toolbox, String message) {
        return toolbox.call("echo", arguments().put("message", message)).text();
    }

    private static Failure fails(Runnable action, Class<? extends Failure> type, String reason) {
        Failure failure = catchThrowableOfType(Failure.class, action::run);
        assertThat(failure).isInstanceOf(type).hasMessageContaining("kit").hasMessageNotContaining(TOKEN);
        assertThat(failure.reason()).isEqualTo(reason);
        return failure;
    }

    private static Failure unavailable(Runnable action) {
        return fails(action, Failure.Transient.class, "ToolServerUnavailable");
    }

    private static <T> List<T> together(IntFunction<T> caller) {
        try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
            var calls = IntStream.range(0, 32)
                    .mapToObj(index -> CompletableFuture.supplyAsync(() -> caller.apply(index), threads))
                    .toList();
            return calls.stream().map(CompletableFuture::join).toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/mcp", "/sse"})
    void listsAndCallsTheMocksTools(String path) {
        try (var server = new MockMcpServer();
                Toolbox toolbox = toolbox(server.url().resolve(path))) {
            together(index -> assertThat(echo(toolbox, "é\n" + index)).isEqualTo("é\n" + index));
            assertThat(toolbox.tools()).extracting(Tool::name).containsExactly("echo", "add_numbers", "get_time");
            assertThat(toolbox.tools().get(1).inputSchema().get("required").toString())
                    .isEqualTo("[\"a\",\"b\"]");
            assertThat(toolbox.call("add_numbers", arguments().put("a", 0.1).put("b", 0.2)))
                    .isEqualTo(new Result("0.3", false));
            assertThat(toolbox.call("add_numbers", arguments().put("a", "1")))
                    .isEqualTo(new Result("a must be a number", true));
            assertThat(toolbox.call("get_time", arguments().put("timezone", "Asia/Tokyo"))
                            .text())
                    .endsWith("+09:00");
            assertThat(toolbox.call("invented", arguments()).error()).isTrue();
            String cut = echo(toolbox, "😀".repeat(20_000));
            assertThat(cut).endsWith("😀\n[cut at 64 KiB]");
            assertThat(cut.getBytes(UTF_8).length).isBetween(65_530, 65_536);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/mcp", "/sse"})
    void trustsAPrivateAuthorityAndSendsTheToken(String path, @TempDir Path directory) throws Exception {
        TestCertificate certificate = TestCertificate.create(directory, "IP:127.0.0.1");
        try (var server = mock(0, certificate.server());
                Toolbox trusting = toolbox(server.url().resolve(path), certificate.pem(), Local.network());
                Toolbox wary = toolbox(server.url().resolve(path))) {
            assertThat(log).isEmpty();
            assertThat(unavailable(wary::tools)).hasMessageContaining("ca.crt");
            assertThat(echo(trusting, "it is " + TOKEN)).isEqualTo("it is [credential]");
            assertThat(log)
                    .isNotEmpty()
                    .allSatisfy(entry -> assertThat(entry)
                            .contains("authorization: Bearer [sha256:"
                                    + Text.sha256(TOKEN).substring(0, 8))
                            .doesNotContain(TOKEN));
        }
    }

    @Test
    void trustsTheMocksOwnCertificate() {
        ServerIdentity identity = SelfSigned.create(List.of("localhost", "127.0.0.1"));
        try (var server = mock(0, identity.context());
                Toolbox toolbox = toolbox(server.url(), identity.certificate(), Local.network())) {
            assertThat(toolbox.tools()).hasSize(3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/mcp", "/sse"})
    void ridesOutARestartAndReportsAnOutage(String path) {
        MockMcpServer first = mock(0, null);
        int port = first.url().getPort();
        try (Toolbox toolbox = toolbox(first.url().resolve(path))) {
            try (first) {
                assertThat(echo(toolbox, "one")).isEqualTo("one");
            }
            try (var _ = mock(port, null)) {
                together(_ -> assertThat(echo(toolbox, "two")).isEqualTo("two"));
            }
            unavailable(() -> echo(toolbox, "three"));
            try (var _ = mock(port, null)) {
                eventually(() -> assertThat(catchThrowableOfType(Failure.class, () -> echo(toolbox, "four")))
                        .isNull());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/mcp", "/sse"})
    void obeysTheGuard(String path) {
        Network closed = new Network(new AddressGuard(List.of("tools.example")), new Proxies(Map.of()));
        try (Toolbox toolbox = toolbox(scripted.url(path), "", closed)) {
            fails(toolbox::tools, Failure.Terminal.class, "AddressRefused");
            assertThat(scripted.seen).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/mcp", "/sse"})
    void stallsOnARefusedTokenOrARedirect(String path) {
        for (int status : new int[] {401, 403, 307}) {
            ScriptedServer.Script refuse = turn -> {
                turn.exchange().getResponseHeaders().set("Location", scripted.url("/moved"));
                turn.send(status, "text/plain", "not " + TOKEN);
            };
            scripted.on("GET", refuse);
            scripted.on("initialize", refuse);
            try (Toolbox toolbox = toolbox(scripted.url(path))) {
                fails(
                        toolbox::tools,
                        Failure.Terminal.class,
                        status == 307 ? "AddressRefused" : "ToolServerUnauthorized");
            }
        }
        assertThat(scripted.seen).hasSize(3);
    }

    @Test
    void sendsNothingToAMessageEndpointOnAnotherOrigin() {
        try (var other = new ScriptedServer();
                Toolbox toolbox = toolbox(scripted.url("/sse"))) {
            scripted.on("GET", turn -> {
                turn.send(200, "text/event-stream", "event: endpoint\ndata: " + other.url("/message") + "\n\n");
                new CountDownLatch(1).await();
            });
            fails(toolbox::tools, Failure.Terminal.class, "AddressRefused");
            assertThat(other.seen).isEmpty();
        }
    }

    @Test
    void callersShareOneFailedConnect() {
        scripted.on("initialize", turn -> turn.send(503, "text/plain", "busy"));
        try (Toolbox toolbox = toolbox(scripted.url("/mcp"))) {
            together(_ -> unavailable(toolbox::tools));
            assertThat(scripted.count("initialize")).isLessThanOrEqualTo(2);
        }
    }

    @Test
    void aWebPageIsAnOutage() {
        scripted.on("initialize", turn -> turn.send(200, "text/html", "<p>" + TOKEN));
        try (Toolbox toolbox = toolbox(scripted.url("/mcp"))) {
            assertThat(unavailable(toolbox::tools)).hasMessageContaining("not MCP");
        }
    }

    @Test
    void followsPagesButNotForEver() {
        scripted.on(
                "tools/list",
                turn -> turn.answer(
                        turn.message().path("params").has("cursor")
                                ? "'result':{'tools':[{'name':'b','inputSchema':{}}]}"
                                : "'result':{'tools':[{'name':'a','inputSchema':{}}],'nextCursor':'2'}"));
        try (Toolbox paged = toolbox(scripted.url("/mcp"));
                Toolbox endless = toolbox(scripted.url("/mcp"))) {
            assertThat(paged.tools()).extracting(Tool::name).containsExactly("a", "b");
            scripted.on("tools/list", turn -> turn.answer("'result':{'tools':[],'nextCursor':'again'}"));
            fails(endless::tools, Failure.Terminal.class, "TooManyTools");
        }
    }

    @Test
    void aProtocolErrorIsTheToolsAnswerAndAForgottenSessionIsRenewedOnce() {
        try (Toolbox toolbox = toolbox(scripted.url("/mcp"))) {
            scripted.on("tools/call", turn -> turn.answer("'error':{'code':-32602,'message':'no, " + TOKEN + "'}"));
            assertThat(toolbox.call("work", arguments())).isEqualTo(new Result("no, [credential]", true));

            scripted.on("tools/call", turn -> turn.send(404, "text/plain", "who?"));
            unavailable(() -> toolbox.call("work", arguments()));
            assertThat(scripted.count("initialize")).isEqualTo(2);
            assertThat(scripted.count("tools/call")).isEqualTo(3);
        }
    }

    @Test
    void interruptionEndsACallAndLeavesTheSession() throws Exception {
        CountDownLatch arrived = new CountDownLatch(1);
        scripted.on("tools/call", _ -> {
            arrived.countDown();
            new CountDownLatch(1).await();
        });
        try (Toolbox toolbox = toolbox(scripted.url("/mcp"))) {
            CompletableFuture<Boolean> stillInterrupted = new CompletableFuture<>();
            Thread caller = Thread.startVirtualThread(() -> {
                unavailable(() -> toolbox.call("work", arguments()));
                stillInterrupted.complete(Thread.currentThread().isInterrupted());
            });
            arrived.await();
            caller.interrupt();
            assertThat(stillInterrupted.get()).isTrue();

            scripted.on("tools/call", turn -> turn.answer("'result':{'content':[],'structuredContent':{'n':1}}"));
            assertThat(toolbox.call("work", arguments()).text()).isEqualTo("{\"n\":1}");
            assertThat(scripted.count("initialize")).isOne();
        }
        eventually(() -> assertThat(scripted.seen).contains("DELETE"));
    }

    @Test
    void refusesTwoToolsOfOneName() {
        ToolServer server = new ToolServer("kit", scripted.url("/mcp"), null, null);
        try (Toolbox toolbox = McpToolbox.connect(
                List.of(server, server), "default", new OneSecret(Map.of()), Instant.EPOCH, Local.network())) {
            fails(toolbox::tools, Failure.Terminal.class, "DuplicateTool");
        }
    }
}
