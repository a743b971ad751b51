package dev.cogwheel.experiments.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** An MCP server with sessions and one tool, whose answer to each method a test can replace. */
final class ScriptedServer implements AutoCloseable {
    interface Script {
        void play(Turn turn) throws IOException, InterruptedException;
    }

    record Turn(HttpExchange exchange, JsonNode message) {
        void send(int status, String type, String body) throws IOException {
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
            exchange.getResponseBody().flush();
        }

        /** The member is JSON with single quotes. */
        void answer(String member) throws IOException {
            String json = "{'jsonrpc':'2.0','id':" + message.get("id") + "," + member + "}";
            send(200, "text/event-stream", "event: message\ndata: " + json.replace('\'', '"') + "\n\n");
        }
    }

    /** JSON-RPC methods, and the HTTP methods of requests that have none. */
    final List<String> seen = new CopyOnWriteArrayList<>();

    private final Map<String, Script> scripts = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private final HttpServer server;

    ScriptedServer() {
        on("initialize", turn -> {
            turn.exchange().getResponseHeaders().set("Mcp-Session-Id", "s" + count("initialize"));
            turn.answer("'result':{'protocolVersion':'2025-06-18','capabilities':{'tools':{}},"
                    + "'serverInfo':{'name':'scripted','version':'1'}}");
        });
        on("notifications/initialized", turn -> turn.exchange().sendResponseHeaders(202, -1));
        on("tools/list", turn -> turn.answer("'result':{'tools':[{'name':'work','inputSchema':{'type':'object'}}]}"));
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            JsonNode message =
                    new ObjectMapper().readTree(exchange.getRequestBody().readAllBytes());
            String method = message.path("method").asText(exchange.getRequestMethod());
            seen.add(method);
            scripts.getOrDefault(method, _ -> exchange.sendResponseHeaders(405, -1))
                    .play(new Turn(exchange, message));
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    void on(String method, Script script) {
        scripts.put(method, script);
    }

    long count(String method) {
        return seen.stream().filter(method::equals).count();
    }

    String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
