package dev.cogwheel.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;

/** The open streams of the SSE transport, each known by the query of its message endpoint. */
final class EventStreams {
    private static final int MAX_STREAMS = 256;
    private static final int PATIENCE_SECONDS = 15;

    private final Map<String, BlockingQueue<String>> streams = new ConcurrentHashMap<>();
    private final Semaphore places = new Semaphore(MAX_STREAMS);

    /** Returns only when the client has gone, or the server stops. */
    void serve(HttpExchange exchange) throws IOException, InterruptedException {
        if (!places.tryAcquire()) {
            exchange.sendResponseHeaders(503, -1);
            return;
        }
        String query = "sessionid=" + UUID.randomUUID();
        BlockingQueue<String> messages = new SynchronousQueue<>();
        streams.put(query, messages);
        try {
            exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
            exchange.getResponseHeaders().set("Cache-Control", "no-cache");
            exchange.sendResponseHeaders(200, 0);
            OutputStream out = exchange.getResponseBody();
            String event = "event: endpoint\ndata: /sse?" + query;
            while (true) {
                out.write((event + "\n\n").getBytes(UTF_8));
                out.flush();
                String message = messages.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
                // Only a write shows that a client has gone.
                event = message == null ? ": idle" : "event: message\ndata: " + message;
            }
        } finally {
            streams.remove(query);
            places.release();
        }
    }

    boolean has(String query) {
        return streams.containsKey(query);
    }

    /** False if the stream is gone, or its client does not read. */
    boolean send(String query, String message) throws InterruptedException {
        BlockingQueue<String> messages = streams.get(query);
        return messages != null && messages.offer(message, PATIENCE_SECONDS, TimeUnit.SECONDS);
    }
}
