package dev.cogwheel.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** An MCP server to test against, with both transports on one port. It serves from the moment it is made. */
public final class MockMcpServer implements AutoCloseable {
    private static final int MAX_BODY = 1 << 20;

    public record Options(
            InetSocketAddress address,
            @Nullable SSLContext tls,
            @Nullable String serverId,
            @Nullable Consumer<String> headerLog,
            boolean recordRequests) {}

    private final Options options;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private final EventStreams streams = new EventStreams();
    private final Recorder recorder = new Recorder();

    /** Plain HTTP on a free port of the loopback address. */
    public MockMcpServer() {
        this(new Options(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), null, null, null, false));
    }

    /** @throws IllegalArgumentException if the address cannot be listened on */
    public MockMcpServer(Options options) {
        this.options = options;
        this.server = listen(options.address(), options.tls());
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    private static HttpServer listen(InetSocketAddress address, @Nullable SSLContext tls) {
        try {
            if (tls == null) {
                return HttpServer.create(address, 0);
            }
            HttpsServer secure = HttpsServer.create(address, 0);
            secure.setHttpsConfigurator(new HttpsConfigurator(tls));
            return secure;
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "cannot listen on " + authority(address.getHostString(), address.getPort()) + ": " + e.getMessage(),
                    e);
        }
    }

    /** The endpoint for streamable HTTP. That for SSE is {@code /sse} beside it. */
    public URI url() {
        InetAddress address = options.address().getAddress();
        String host = (address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address).getHostAddress();
        return URI.create((options.tls() == null ? "http://" : "https://")
                + authority(host, server.getAddress().getPort()) + "/mcp");
    }

    private static String authority(String host, int port) {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (options.serverId() != null) {
                exchange.getResponseHeaders().set("Mockmcp-Server-Id", options.serverId());
            }
            byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY + 1);
            boolean fits = body.length <= MAX_BODY;
            RecordedRequest request = RecordedRequest.of(exchange, fits ? new String(body, UTF_8) : "");
            if (options.headerLog() != null) {
                InetSocketAddress sender = exchange.getRemoteAddress();
                options.headerLog().accept(request.logEntry(authority(sender.getHostString(), sender.getPort())));
            }
            if (options.recordRequests() && !request.path().equals("/requests")) {
                recorder.add(request);
            }
            if (fits) {
                route(exchange, request);
            } else {
                text(exchange, 413, "a body may hold 1 MiB");
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private void route(HttpExchange exchange, RecordedRequest request) throws IOException, InterruptedException {
        switch (request.method() + " " + request.path()) {
            case "GET /healthz" -> text(exchange, 200, "ok");
            case "GET /sse" -> streams.serve(exchange);
            case "POST /sse" -> answerOnStream(exchange, request.body());
            case "POST /mcp" -> answer(exchange, request.body());
            case "GET /mcp", "DELETE /mcp" -> {
                exchange.getResponseHeaders().set("Allow", "POST");
                text(exchange, 405, "this server keeps no sessions, and sends nothing unasked");
            }
            case "GET /requests" -> {
                if (options.recordRequests()) {
                    reply(exchange, 200, "application/json", recorder.json());
                } else {
                    text(exchange, 404, "start the server with --record-requests");
                }
            }
            default -> text(exchange, 404, "try POST /mcp, GET /sse or GET /healthz");
        }
    }

    private static void answer(HttpExchange exchange, String body) throws IOException {
        Optional<ObjectNode> answer = MockProtocol.answer(body);
        if (answer.isEmpty()) {
            exchange.sendResponseHeaders(202, -1);
        } else {
            reply(
                    exchange,
                    answer.get().hasNonNull("id") ? 200 : 400,
                    "application/json",
                    answer.get().toString());
        }
    }

    private void answerOnStream(HttpExchange exchange, String body) throws IOException, InterruptedException {
        String query = String.valueOf(exchange.getRequestURI().getRawQuery());
        Optional<ObjectNode> answer = MockProtocol.answer(body);
        if (answer.isEmpty()
                ? streams.has(query)
                : streams.send(query, answer.get().toString())) {
            exchange.sendResponseHeaders(202, -1);
        } else {
            text(exchange, 404, "there is no such session; open one with GET /sse");
        }
    }

    private static void text(HttpExchange exchange, int status, String line) throws IOException {
        reply(exchange, status, "text/plain; charset=utf-8", line + "\n");
    }

    private static void reply(HttpExchange exchange, int status, String type, String body) throws IOException {
        byte[] bytes = body.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(status, bytes.length);
        exchange.getResponseBody().write(bytes);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
