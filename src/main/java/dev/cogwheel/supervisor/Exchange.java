package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads one HTTP request and writes its reply.
 *
 * @param uploadLimit how long the body may take to arrive
 * @param last whether the connection is to close after this reply, which is asked when the reply begins
 */
record Exchange(HttpExchange http, Duration uploadLimit, BooleanSupplier last) {
    private static final int MAX_BODY = 16 << 20;

    private interface Reading<T> {
        T from(InputStream body) throws IOException;
    }

    @Nullable
    String header(String name) {
        return http.getRequestHeaders().getFirst(name);
    }

    void expect(String method) {
        if (!http.getRequestMethod().equals(method)) {
            http.getResponseHeaders().set("Allow", method);
            throw new Refusal(405, "this route takes " + method);
        }
    }

    Map<String, String> query() {
        Map<String, String> query = new HashMap<>();
        for (String pair : Objects.requireNonNullElse(http.getRequestURI().getRawQuery(), "")
                .split("&", -1)) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                query.put(pair.substring(0, equals), URLDecoder.decode(pair.substring(equals + 1), UTF_8));
            }
        }
        return query;
    }

    /** The most that reading the body can hold. The server has already refused a length that is no number. */
    long size() {
        String length = header("Content-Length");
        if (length == null) {
            return header("Transfer-Encoding") == null ? 0 : MAX_BODY;
        }
        return Math.min(Long.parseLong(length), MAX_BODY);
    }

    Media body() throws IOException {
        byte[] bytes = read(body -> body.readNBytes(MAX_BODY + 1));
        if (bytes.length > MAX_BODY) {
            throw new Refusal(413, "a body may hold 16 MiB");
        }
        return new Media(bytes, Objects.requireNonNullElse(header("Content-Type"), "application/octet-stream"));
    }

    /** A caller that vanishes sends no end, and would keep its share of the memory for ever. */
    private <T> T read(Reading<T> reading) throws IOException {
        CompletableFuture<Boolean> arrived = new CompletableFuture<>();
        var _ = arrived.completeOnTimeout(false, uploadLimit.toNanos(), TimeUnit.NANOSECONDS)
                .thenAccept(inTime -> {
                    if (!inTime) {
                        http.close();
                    }
                });
        try {
            return reading.from(http.getRequestBody());
        } finally {
            arrived.complete(true);
        }
    }

    /** Reads rather than skips, since this stream would skip past the end of the body. */
    private static long discard(InputStream body) throws IOException {
        byte[] scrap = new byte[8192];
        long total = 0;
        for (int count = body.read(scrap); count >= 0 && total < 2L * MAX_BODY; count = body.read(scrap)) {
            total += count;
        }
        return total;
    }

    ObjectNode object() throws IOException {
        byte[] bytes = body().bytes();
        ObjectNode object = bytes.length == 0 ? Json.object() : Json.parse(bytes);
        if (object == null) {
            throw new Refusal(400, "the body must be a JSON object");
        }
        return object;
    }

    void refuse(Refusal refusal) throws IOException {
        if (refusal.status() == 401) {
            http.getResponseHeaders().set("WWW-Authenticate", "Bearer");
        }
        // A client that is still sending would see a reset in place of the reply.
        read(Exchange::discard);
        if (refusal.status() == 429 || refusal.status() == 503) {
            http.getResponseHeaders().set("Retry-After", "1");
        }
        json(refusal.status(), refusal.body());
    }

    void json(int status, JsonNode value) throws IOException {
        reply(status, new Media(Json.line(value), "application/json"));
    }

    void text(int status, String text) throws IOException {
        reply(status, new Media(text.getBytes(UTF_8), Media.TEXT));
    }

    void reply(int status, Media media) throws IOException {
        http.getResponseHeaders().set("Content-Type", media.type());
        begin(status, media.bytes().length == 0 ? -1 : media.bytes().length);
        if (media.bytes().length > 0) {
            try (OutputStream body = http.getResponseBody()) {
                body.write(media.bytes());
            }
        }
    }

    void noContent() throws IOException {
        begin(204, -1);
    }

    private void begin(int status, long length) throws IOException {
        if (last.getAsBoolean()) {
            http.getResponseHeaders().set("Connection", "close");
        }
        http.sendResponseHeaders(status, length);
    }

    /** Sends a result as JSON, or chunks as JSON Lines while they come. */
    void relay(Call call) throws IOException, InterruptedException {
        Answer answer = call.next();
        if (answer instanceof Answer.Result(JsonNode value)) {
            json(200, value);
            return;
        }
        http.getResponseHeaders().set("Content-Type", "application/x-ndjson");
        begin(200, 0);
        try (OutputStream body = http.getResponseBody()) {
            try {
                while (answer instanceof Answer.Chunk(byte[] line)) {
                    body.write(line);
                    body.flush();
                    answer = call.next();
                }
                if (answer instanceof Answer.Result(JsonNode value)) {
                    body.write(Json.line(Json.object().put("type", "response").set("result", value)));
                }
            } catch (Refusal refusal) {
                // The status has gone out, so the last line must tell.
                body.write(Json.line(refusal.body().put("type", "error")));
            }
        }
    }
}
