package dev.cogwheel.server;

import dev.cogwheel.modalities.bus.BusRefusal;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.streams.Pipe;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes a standby's requests on to the leader, which checks the caller itself. Bodies and WebSockets flow through as
 * bytes, at the pace of their reader, so the standby holds next to nothing.
 */
final class BusRelay {
    private static final String FORWARDED = "Cogwheel-Forwarded";
    private static final int MAX_OPEN = 1024;
    private static final Duration ROUND = Duration.ofSeconds(5);
    private static final List<String> HEADERS =
            List.of("Authorization", "Content-Type", "Content-Length", McpEndpoint.SESSION, McpEndpoint.VERSION);
    private static final List<String> HANDSHAKE =
            List.of("Authorization", "Upgrade", "Connection", "Sec-WebSocket-Key", "Sec-WebSocket-Version");

    private final Supplier<Optional<String>> leader;
    private final Semaphore room = new Semaphore(MAX_OPEN);
    private @Nullable HttpClient client;

    BusRelay(Supplier<Optional<String>> leader) {
        this.leader = leader;
    }

    void forward(BusExchange exchange) {
        Optional<String> address = leader.get();
        // While the lease changes hands, two replicas may each take the other for the leader.
        if (address.isEmpty() || !exchange.header(FORWARDED).isEmpty()) {
            exchange.refuse(BusRefusal.noLeader());
            return;
        }
        if (!room.tryAcquire()) {
            exchange.refuse(new BusRefusal(429, MAX_OPEN + " requests are being passed on to the leader; try again"));
            return;
        }
        Vertx vertx = exchange.context().vertx();
        Future.succeededFuture(URI.create("http://" + address.get()))
                .compose(url -> client(vertx)
                        .request(new RequestOptions()
                                .setHost(url.getHost().replaceAll("[\\[\\]]", ""))
                                .setPort(url.getPort())
                                .setMethod(exchange.request().method())
                                .setURI(exchange.request().uri())
                                .putHeader(FORWARDED, "true")))
                .compose(request -> {
                    // A leader that froze or lost its node closes nothing.
                    long watch = vertx.setPeriodic(ROUND.toMillis(), _ -> {
                        if (!leader.get().equals(address)) {
                            request.connection().close();
                        }
                    });
                    return Future.succeededFuture(request)
                            .compose(_ ->
                                    exchange.asksForWebSocket() ? upgrade(exchange, request) : ask(exchange, request))
                            .onFailure(_ -> request.connection().close())
                            .andThen(_ -> vertx.cancelTimer(watch));
                })
                .andThen(_ -> room.release())
                .onFailure(_ -> {
                    if (exchange.context().response().headWritten()) {
                        exchange.abort();
                    } else {
                        exchange.refuse(new BusRefusal(503, "the leader cannot be reached; try again"));
                    }
                });
    }

    private static Future<Void> ask(BusExchange exchange, HttpClientRequest request) {
        copy(HEADERS, exchange, request);
        request.setChunked(exchange.header("Content-Length").isEmpty()).exceptionHandler(_ -> {});
        exchange.invite();
        // Without waiting for a body, so that the leader checks the caller and times the upload.
        request.sendHead();
        Pipe<Buffer> body = exchange.request().pipe().endOnComplete(false);
        Future<Void> sent = body.to(request).onSuccess(_ -> request.end()).onFailure(_ -> request.reset());
        return request.response()
                .compose(response -> answer(exchange, response))
                .andThen(_ -> {
                    // The leader answered early. An unfinished request would keep its place in the pool.
                    if (!sent.succeeded()) {
                        body.close();
                        request.connection().close();
                        exchange.discardBody();
                    }
                });
    }

    private static Future<Void> upgrade(BusExchange exchange, HttpClientRequest request) {
        copy(HANDSHAKE, exchange, request);
        exchange.request().resume();
        return request.exceptionHandler(_ -> {}).connect().compose(response -> {
            if (response.statusCode() != 101) {
                return answer(exchange, response)
                        .andThen(_ -> request.connection().close());
            }
            NetSocket far = response.netSocket().pause();
            exchange.context().response().setStatusCode(101).headers().addAll(response.headers());
            return exchange.request().toNetSocket().compose(near -> tunnel(exchange, near, far));
        });
    }

    private static Future<Void> tunnel(BusExchange exchange, NetSocket near, NetSocket far) {
        Promise<Void> closed = Promise.promise();
        near.pipeTo(far);
        far.pipeTo(near);
        near.closeHandler(_ -> {
            far.close();
            closed.tryComplete();
        });
        far.closeHandler(_ -> {
            near.close();
            exchange.context().vertx().setTimer(ROUND.toMillis(), _ -> exchange.abort());
        });
        return closed.future();
    }

    private static Future<Void> answer(BusExchange exchange, HttpClientResponse response) {
        HttpServerResponse reply = exchange.context().response().setStatusCode(response.statusCode());
        reply.headers().addAll(response.headers()).remove("Connection").remove("Transfer-Encoding");
        if (response.getHeader("Transfer-Encoding") != null) {
            reply.setChunked(true);
        }
        return response.pipe().endOnFailure(false).to(reply);
    }

    private static void copy(List<String> headers, BusExchange from, HttpClientRequest to) {
        headers.stream()
                .filter(name -> !from.header(name).isEmpty())
                .forEach(name -> to.putHeader(name, from.header(name)));
    }

    /** The address is a replica's and not a tenant's, so neither the address guard nor a proxy applies. */
    private synchronized HttpClient client(Vertx vertx) {
        if (client == null) {
            client = vertx.createHttpClient(
                    new HttpClientOptions()
                            .setConnectTimeout((int) ROUND.toMillis())
                            .setIdleTimeout(600),
                    new PoolOptions().setHttp1MaxSize(MAX_OPEN));
        }
        return client;
    }
}
