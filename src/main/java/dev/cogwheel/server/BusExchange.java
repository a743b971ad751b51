package dev.cogwheel.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.modalities.bus.BusRefusal;
import dev.cogwheel.modalities.bus.Fields;
import dev.cogwheel.text.Text;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Reads one paused request to the bus or to {@code /mcp}, and writes its reply, on the request's event loop. */
record BusExchange(RoutingContext context) {
    private static final int MAX_BODY = 12 << 20;
    private static final Duration BODY_WITHIN = Duration.ofMinutes(1);

    HttpServerRequest request() {
        return context.request();
    }

    String header(String name) {
        return requireNonNullElse(request().getHeader(name), "");
    }

    boolean asksForWebSocket() {
        return header("Upgrade").equalsIgnoreCase("websocket");
    }

    ObjectNode query() {
        ObjectNode query = Fields.object();
        context.queryParams().forEach((name, value) -> {
            if (query.has(name)) {
                throw new BusRefusal(400, "give " + Text.cut(name, 63) + " once; a list takes commas");
            }
            query.put(name, value);
        });
        return query;
    }

    /** The most that reading the body can hold. */
    long size() {
        return size(MAX_BODY);
    }

    private long size(int limit) {
        String length = header("Content-Length");
        long size = length.matches("[0-9]{1,18}") ? Long.parseLong(length) : limit;
        if (size > limit) {
            throw tooLarge(limit);
        }
        return size;
    }

    Future<byte[]> body() {
        return body(MAX_BODY);
    }

    Future<byte[]> body(int limit) {
        Promise<byte[]> read = Promise.promise();
        Buffer body = Buffer.buffer();
        long most = size(limit);
        long timer = context.vertx()
                .setTimer(
                        BODY_WITHIN.toMillis(),
                        _ -> read.tryFail(new BusRefusal(408, "the body must arrive within a minute")));
        request()
                .handler(chunk -> {
                    if (body.length() + chunk.length() > most) {
                        read.tryFail(tooLarge(limit));
                    } else {
                        body.appendBuffer(chunk);
                    }
                })
                .exceptionHandler(_ -> read.tryFail(new BusRefusal(400, "the body was cut short")))
                .endHandler(_ -> read.tryComplete(body.getBytes()))
                .resume();
        invite();
        return read.future().andThen(_ -> context.vertx().cancelTimer(timer));
    }

    /** Some clients hold a large body back until they are asked for it. */
    void invite() {
        if (header("Expect").equalsIgnoreCase("100-continue") && request().version() != HttpVersion.HTTP_1_0) {
            context.response().writeContinue();
        }
    }

    private static BusRefusal tooLarge(int limit) {
        return new BusRefusal(413, "a body may hold " + (limit >> 20) + " MiB");
    }

    <T> Future<T> blocking(Supplier<T> work) {
        return Future.fromCompletionStage(
                CompletableFuture.supplyAsync(work, Thread::startVirtualThread),
                context.vertx().getOrCreateContext());
    }

    Future<Void> json(int status, JsonNode value) {
        return reply(status, "application/json", (value + "\n").getBytes(UTF_8));
    }

    Future<Void> reply(int status, String mediaType, byte[] body) {
        long timer = context.vertx().setTimer(BODY_WITHIN.toMillis(), _ -> abort());
        return context.response()
                .setStatusCode(status)
                .putHeader("Content-Type", mediaType)
                .putHeader("Cache-Control", "no-store")
                .putHeader("X-Content-Type-Options", "nosniff")
                .end(Buffer.buffer(body))
                .andThen(_ -> context.vertx().cancelTimer(timer));
    }

    void refuse(Throwable error) {
        HttpServerResponse response = context.response();
        if (response.closed() || response.headWritten()) {
            return;
        }
        Throwable cause = error instanceof CompletionException ? requireNonNullElse(error.getCause(), error) : error;
        BusRefusal refusal = cause instanceof RuntimeException e
                ? BusRefusal.of(e)
                : new BusRefusal(503, "the request failed; try again");
        if (refusal.status() == 401) {
            response.putHeader("WWW-Authenticate", "Bearer");
        } else if (refusal.status() == 429 || refusal.status() == 503) {
            response.putHeader("Retry-After", "1");
        }
        discardBody();
        json(refusal.status(), refusal.body());
    }

    /** A client that is still sending would not see the reply. */
    void discardBody() {
        if (!request().isEnded()) {
            request().handler(_ -> {}).endHandler(_ -> {}).resume();
        }
    }

    /** Vert.x's own close first waits for what is unsent, and so for ever where the peer does not read. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
    void abort() {
        ((ConnectionBase) request().connection()).channel().close();
    }
}
