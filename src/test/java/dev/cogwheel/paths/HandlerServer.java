package dev.cogwheel.paths;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.cogwheel.text.Documents;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** A user's HTTP handler, which keeps what it was sent. */
final class HandlerServer implements AutoCloseable {
    record Answer(int status, String body) {}

    final List<JsonNode> calls = new CopyOnWriteArrayList<>();
    final List<String> authorizations = new CopyOnWriteArrayList<>();
    volatile Function<JsonNode, Answer> behaviour = _ -> new Answer(200, "");

    private final HttpServer server;

    HandlerServer() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", exchange -> {
                JsonNode call = Documents.readJson(
                                new String(exchange.getRequestBody().readAllBytes(), UTF_8))
                        .getFirst();
                authorizations.add(String.valueOf(exchange.getRequestHeaders().getFirst("authorization")));
                calls.add(call);
                Answer answer = behaviour.apply(call);
                byte[] body = answer.body().getBytes(UTF_8);
                exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
                exchange.getResponseBody().write(body);
                exchange.close();
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/check";
    }

    String spec() {
        return "handler: {http: {url: '" + url() + "'}}\n";
    }

    void answer(int status, String body) {
        behaviour = _ -> new Answer(status, body);
    }

    /** The paths of the calls so far, a deleted one behind a minus sign. Forgets them. */
    List<String> take() {
        List<JsonNode> taken = List.copyOf(calls);
        calls.subList(0, taken.size()).clear();
        return taken.stream()
                .map(call -> (call.path("deleted").asBoolean() ? "-" : "")
                        + call.path("path").asText())
                .sorted()
                .toList();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
