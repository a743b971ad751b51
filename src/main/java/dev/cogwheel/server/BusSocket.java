package dev.cogwheel.server;

import dev.cogwheel.modalities.bus.Allowance;
import dev.cogwheel.modalities.bus.BusRefusal;
import dev.cogwheel.modalities.bus.Buses;
import dev.cogwheel.modalities.bus.Conversation;
import dev.cogwheel.modalities.bus.Descriptor;
import dev.cogwheel.modalities.bus.Outlet;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One channel's WebSocket. {@link Outlet}'s methods run on any thread, and all else on the socket's event loop. */
final class BusSocket implements Outlet {
    static final int MAX_MESSAGE = 1 << 20;

    private static final int MAX_WAITING = 32;
    private static final long MAX_UNSENT = 8 << 20;
    private static final long MAX_UNSENT_OF_ALL = 96 << 20;
    private static final long ALWAYS_FITS = 64 << 10;
    private static final Duration ROUND = Duration.ofSeconds(5);
    private static final int PATIENCE_IN_ROUNDS = 6;

    private final BusExchange exchange;
    private final BusAccess access;
    private final List<String> verbs;
    private final Allowance allowance;
    private final AtomicLong unsentOfAll;
    private final Context loop;
    private final AtomicLong unsent = new AtomicLong();
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile @Nullable Conversation conversation;
    private @Nullable ServerWebSocket socket;
    private Future<?> lastAnswer = Future.succeededFuture();
    private int waiting;
    private int roundsUnheard;
    private int roundsUnchecked;

    BusSocket(BusExchange exchange, BusAccess access, List<String> verbs, Allowance allowance, AtomicLong unsentOfAll) {
        this.exchange = exchange;
        this.access = access;
        this.verbs = verbs;
        this.allowance = allowance;
        this.unsentOfAll = unsentOfAll;
        this.loop = exchange.context().vertx().getOrCreateContext();
    }

    /** Registers first, so that a refusal is an HTTP status. The rounds end a channel whose upgrade never completes. */
    Future<Void> open(Buses buses, Descriptor descriptor) {
        Conversation opened = buses.connect(access.namespace(), descriptor, this);
        conversation = opened;
        loop.owner().setPeriodic(ROUND.toMillis(), this::round);
        return exchange.request()
                .toWebSocket()
                .onFailure(_ -> leave())
                .onSuccess(upgraded -> {
                    socket = upgraded;
                    upgraded.textMessageHandler(text -> receive(opened, text))
                            .binaryMessageHandler(
                                    _ -> end(WebSocketCloseStatus.INVALID_MESSAGE_TYPE, "send JSON as text messages"))
                            .pongHandler(_ -> roundsUnheard = 0)
                            .exceptionHandler(_ -> end(
                                    WebSocketCloseStatus.MESSAGE_TOO_BIG,
                                    "a message must be well formed and hold at most 1 MiB"))
                            .closeHandler(_ -> leave());
                    send(opened.greeting());
                })
                .mapEmpty();
    }

    /** Messages are handled one after another, so that speech keeps its order. */
    private void receive(Conversation opened, String text) {
        roundsUnheard = 0;
        try {
            if (waiting >= MAX_WAITING) {
                throw new BusRefusal(429, MAX_WAITING + " messages await their replies; wait for one");
            }
            Allowance.Share share = allowance.take(access.namespace(), text.length());
            waiting++;
            lastAnswer = lastAnswer
                    .transform(_ -> exchange.blocking(() -> ended.get()
                            ? ""
                            : opened.answer(text, () -> access.require(List.of(BusAccess.SEND)), share::reserveReply)))
                    .andThen(answer -> {
                        waiting--;
                        share.giveBack();
                        if (answer.succeeded()) {
                            send(answer.result());
                        }
                    });
        } catch (BusRefusal refusal) {
            send(Conversation.refusal(text, refusal));
        }
    }

    @Override
    public boolean send(String message) {
        int size = message.length();
        long behind = unsent.get() + size;
        if (unsent.get() > MAX_UNSENT || (behind > ALWAYS_FITS && unsentOfAll.get() + size > MAX_UNSENT_OF_ALL)) {
            end(WebSocketCloseStatus.TRY_AGAIN_LATER, "too much output is unread");
        }
        if (ended.get()) {
            return false;
        }
        owe(size);
        loop.runOnContext(_ -> write(message).onComplete(_ -> owe(-size)));
        return true;
    }

    private Future<Void> write(String message) {
        ServerWebSocket open = socket;
        return open == null || open.isClosed() ? Future.succeededFuture() : open.writeTextMessage(message);
    }

    private void owe(int size) {
        unsent.addAndGet(size);
        unsentOfAll.addAndGet(size);
    }

    /** Checks that the client is still there, and still has its rights. */
    private void round(long timer) {
        ServerWebSocket open = socket;
        if (ended.get()) {
            loop.owner().cancelTimer(timer);
        } else if (open == null || open.isClosed() || ++roundsUnheard > PATIENCE_IN_ROUNDS) {
            end(WebSocketCloseStatus.ENDPOINT_UNAVAILABLE, "no ping was answered for 30 s");
        } else if (++roundsUnchecked > PATIENCE_IN_ROUNDS) {
            end(WebSocketCloseStatus.TRY_AGAIN_LATER, "the API server does not confirm the caller's rights");
        } else {
            open.writePing(Buffer.buffer());
            exchange.blocking(() -> {
                        access.require(verbs);
                        return true;
                    })
                    .onSuccess(_ -> roundsUnchecked = 0)
                    .onFailure(error -> {
                        if (error.getCause() instanceof BusRefusal) {
                            end(
                                    WebSocketCloseStatus.POLICY_VIOLATION,
                                    "the token or its right to modalitymodules/bus is gone");
                        }
                    });
        }
    }

    @Override
    public void dismiss() {
        end(WebSocketCloseStatus.SERVICE_RESTART, "the bus is moving to another replica; connect again");
    }

    private void end(WebSocketCloseStatus status, String reason) {
        if (leave()) {
            loop.runOnContext(_ -> {
                ServerWebSocket open = socket;
                if (open != null && !open.isClosed()) {
                    open.close((short) status.code(), reason);
                }
                loop.owner().setTimer(ROUND.toMillis(), _ -> exchange.abort());
            });
        }
    }

    /** True the first time. */
    private boolean leave() {
        Conversation opened = conversation;
        if (opened != null) {
            opened.close();
        }
        return !ended.getAndSet(true);
    }
}
