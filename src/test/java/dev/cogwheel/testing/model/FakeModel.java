package dev.cogwheel.testing.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** A model endpoint that speaks OpenAI's API and Anthropic's, and says what a test tells it to. */
public final class FakeModel implements AutoCloseable {
    private static final int BACKLOG = 1024;

    static {
        // Nagle's algorithm would add 40 ms to each reply. The JDK reads this when its first server is created.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private final Map<String, Api> apis =
            Map.of("/v1/chat/completions", new ChatApi(), "/v1/messages", new MessagesApi());
    private final ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor();
    private final Collection<Asked> requests = new ConcurrentLinkedQueue<>();
    private final AtomicInteger inFlight = new AtomicInteger();
    private final AtomicInteger mostInFlight = new AtomicInteger();
    private final AtomicInteger calls = new AtomicInteger();
    private final HttpServer server;
    private final URI url;

    private volatile Function<Asked, Say> behaviour = _ -> Say.text("OK");
    private volatile String key;

    public FakeModel() {
        this(InetAddress.getLoopbackAddress());
    }

    public FakeModel(InetAddress address) {
        try {
            server = HttpServer.create(new InetSocketAddress(address, 0), BACKLOG);
            InetAddress host = address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address;
            url = new URI(
                    "http", null, host.getHostAddress(), server.getAddress().getPort(), "/v1", null, null);
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("Cannot listen on " + address, e);
        }
        server.setExecutor(executor);
        server.createContext("/", this::serve);
        server.createContext("/_fake/count", exchange -> {
            try (exchange) {
                send(exchange, 200, requests.size() + "\n", List.of("content-type", "text/plain"));
            }
        });
        server.start();
    }

    public URI url() {
        return url;
    }

    /** The function runs on each request's own thread, and may block. */
    public void behave(Function<Asked, Say> behaviour) {
        this.behaviour = behaviour;
    }

    public void requireKey(String key) {
        this.key = key;
    }

    /** The well-formed requests so far, with the right key or not, answered or not. */
    public List<Asked> requests() {
        return List.copyOf(requests);
    }

    public int mostInFlight() {
        return mostInFlight.get();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            JsonNode body = Api.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            Api api = apis.get(exchange.getRequestURI().getPath());
            if (api == null || !exchange.getRequestMethod().equals("POST")) {
                send(exchange, 404, "{\"error\":{\"message\":\"Invalid URL\"}}", List.of());
                return;
            }
            switch (decide(api, exchange.getRequestHeaders(), body)) {
                case Say.Words(String text) ->
                    send(exchange, 200, api.text(text).toString(), List.of());
                case Say.Use(String tool, String arguments) ->
                    send(
                            exchange,
                            200,
                            api.call("call_" + calls.incrementAndGet(), tool, arguments)
                                    .toString(),
                            List.of());
                case Say.Fault(int status, String message, List<String> headers) ->
                    send(exchange, status, api.error(status, message).toString(), headers);
                case Say.Raw(int status, String raw, List<String> headers) -> {
                    api.remember(Api.parse(raw));
                    send(exchange, status, raw, headers);
                }
                case Say.HangUp _ -> {}
            }
        }
    }

    private Say decide(Api api, Headers headers, JsonNode body) {
        // Counted down before the reply is written, or the client's next request could overlap it.
        mostInFlight.accumulateAndGet(inFlight.incrementAndGet(), Math::max);
        try {
            Asked asked = api.read(headers, body);
            requests.add(asked);
            return key == null || api.hasKey(headers, key)
                    ? behaviour.apply(asked)
                    : Say.error(401, "Incorrect API key provided");
        } catch (Api.Invalid e) {
            return Say.error(400, e.getMessage());
        } catch (RuntimeException | AssertionError e) {
            // A status that is not retried, so that the test fails soon and says why.
            return Say.error(400, "the test's behaviour threw " + e);
        } finally {
            inFlight.decrementAndGet();
        }
    }

    private static void send(HttpExchange exchange, int status, String body, List<String> headers) throws IOException {
        exchange.getResponseHeaders().set("content-type", "application/json");
        for (var rest = headers.iterator(); rest.hasNext(); ) {
            String[] line = rest.next().split(": *", 2);
            exchange.getResponseHeaders().set(line[0], line.length > 1 ? line[1] : rest.next());
        }
        byte[] bytes = body.getBytes(UTF_8);
        exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
        exchange.getResponseBody().write(bytes);
    }

    @Override
    public void close() {
        server.stop(0);
        // Interrupts the behaviours that still block.
        executor.shutdownNow();
    }
}
