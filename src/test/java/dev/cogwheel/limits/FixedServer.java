package dev.cogwheel.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.Executors;

/** Answers every request with the same bytes, and says so where they are gzip. */
final class FixedServer implements AutoCloseable {
    volatile byte[] body = {};
    private final HttpServer server;

    FixedServer() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", exchange -> {
            try (exchange) {
                byte[] reply = body;
                exchange.getRequestBody().readAllBytes();
                if (reply.length > 0 && reply[0] == 0x1f) {
                    exchange.getResponseHeaders().set("content-encoding", "gzip");
                }
                // No length is given, so only reading can tell it.
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(reply);
            }
        });
        server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
        server.start();
    }

    void answer(String text) {
        body = text.getBytes(UTF_8);
    }

    URI url() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/v1");
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
