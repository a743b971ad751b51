package dev.cogwheel.server;

import dev.cogwheel.knowledge.Session;
import dev.cogwheel.mcp.tools.Protocol;
import dev.cogwheel.modalities.bus.BusRefusal;
import io.fabric8.kubernetes.api.model.authentication.UserInfo;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Streamable HTTP, where every reply is one JSON body. The leader holds the sessions, and a standby relays to it. */
final class McpEndpoint {
    static final String SESSION = "Mcp-Session-Id";
    static final String VERSION = "MCP-Protocol-Version";

    private static final int MAX_REQUESTS = 64;
    private static final int MAX_WORKING = 8;
    private static final Pattern LOOPBACK =
            Pattern.compile("https?://(localhost|127\\.0\\.0\\.1|\\[::1])(:[0-9]{1,5})?");

    private final OperatorSettings settings;
    private final OperatorService operator;
    private final Protocol protocol;
    private final BusRelay relay;
    private final McpSessions sessions;
    private final int budget;
    private final Semaphore reviews = new Semaphore(256);
    private final Semaphore requests = new Semaphore(MAX_REQUESTS);
    private final Semaphore working = new Semaphore(MAX_WORKING, true);

    McpEndpoint(OperatorSettings settings, OperatorSettings.Mcp mcp, OperatorService operator) {
        this.settings = settings;
        this.operator = operator;
        this.protocol = new Protocol(mcp.version(), mcp.readOnly());
        this.relay = new BusRelay(operator::leaderAddress);
        this.sessions = new McpSessions(InstantSource.system());
        this.budget = mcp.expertiseBudget();
    }

    void serve(RoutingContext context) {
        context.request().pause();
        BusExchange exchange = new BusExchange(context);
        String origin = exchange.header("Origin");
        // Not compared with Host: a page that rebinds its name to this address sends a Host to match.
        if (!origin.isEmpty() && !LOOPBACK.matcher(origin).matches()) {
            exchange.refuse(new BusRefusal(403, "a web page may call this only from localhost; send no Origin"));
        } else if (operator.buses().isEmpty()) {
            relay.forward(exchange);
        } else {
            within(reviews, () -> exchange.blocking(() -> identify(exchange)))
                    .compose(user -> within(requests, () -> dispatch(exchange, user)))
                    .onFailure(exchange::refuse);
        }
    }

    private static <T> Future<T> within(Semaphore room, Supplier<Future<T>> work) {
        return room.tryAcquire()
                ? Future.succeededFuture().compose(_ -> work.get()).andThen(_ -> room.release())
                : Future.failedFuture(new BusRefusal(429, "too many requests are open at once; try again"));
    }

    private UserInfo identify(BusExchange exchange) {
        return operator.callers()
                .identify(exchange.header("Authorization"))
                .orElseThrow(() -> new BusRefusal(401, "send a valid Kubernetes token as Authorization: Bearer TOKEN"));
    }

    private Future<Void> dispatch(BusExchange exchange, UserInfo user) {
        HttpMethod method = exchange.request().method();
        if (!method.equals(HttpMethod.POST) && !method.equals(HttpMethod.DELETE)) {
            exchange.context().response().putHeader("Allow", "POST, DELETE");
            throw new BusRefusal(405, "this route takes POST and DELETE, and opens no event stream");
        }
        String version = exchange.header(VERSION);
        if (!version.isEmpty() && !protocol.versions().contains(version)) {
            throw new BusRefusal(400, VERSION + " must be one of " + String.join(", ", protocol.versions()));
        }
        String id = exchange.header(SESSION);
        Session session = id.isEmpty() && method.equals(HttpMethod.POST)
                ? new Session(budget)
                : sessions.find(id, user)
                        .orElseThrow(() -> new BusRefusal(404, "you have no such session; initialize again"));
        if (method.equals(HttpMethod.DELETE)) {
            sessions.close(id);
            exchange.request().resume();
            return exchange.context().response().setStatusCode(204).end();
        }
        if (!exchange.header("Content-Type").matches("(?i)application/json *(;.*)?")) {
            throw new BusRefusal(415, "send Content-Type: application/json");
        }
        McpGuest guest = new McpGuest(settings, user, exchange.header("Authorization"), session);
        return exchange.body(Protocol.MAX_MESSAGE)
                .compose(body -> exchange.blocking(() -> answer(body, guest)))
                .compose(answer -> {
                    if (answer.isEmpty()) {
                        return exchange.context().response().setStatusCode(202).end();
                    }
                    if (answer.get().opensSession()) {
                        exchange.context().response().putHeader(SESSION, sessions.open(user, new Session(budget)));
                    }
                    return exchange.json(
                            answer.get().malformed() ? 400 : 200, answer.get().message());
                });
    }

    private Optional<Protocol.Reply> answer(byte[] body, McpGuest guest) {
        working.acquireUninterruptibly();
        try {
            return protocol.answer(body, guest);
        } finally {
            working.release();
        }
    }
}
