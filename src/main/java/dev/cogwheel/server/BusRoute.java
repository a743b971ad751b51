package dev.cogwheel.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.modalities.bus.Allowance;
import dev.cogwheel.modalities.bus.Bus;
import dev.cogwheel.modalities.bus.BusRefusal;
import dev.cogwheel.modalities.bus.Buses;
import dev.cogwheel.modalities.bus.Descriptor;
import dev.cogwheel.modalities.bus.Fields;
import dev.cogwheel.modalities.bus.Intent;
import dev.cogwheel.modalities.bus.Signal;
import dev.cogwheel.modalities.bus.Views;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.vertx.http.HttpServerOptionsCustomizer;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;

/** Serves the bus: from memory where this process leads, else by relay. No body is read before its caller is checked. */
@Singleton
final class BusRoute implements HttpServerOptionsCustomizer {
    private static final String BASE = "/v1/namespaces/:namespace/bus/";
    private static final Pattern NAMESPACE = Pattern.compile("[a-z0-9][a-z0-9-]{0,62}");
    private static final Map<String, BiFunction<Views, JsonNode, ObjectNode>> VIEWS = Map.of(
            "hud", Views::hud,
            "events", Views::events,
            "salience", Views::salience,
            "channels", Views::channels,
            "sessions", Views::sessions);

    private record Visit(BusExchange exchange, BusAccess access, Buses buses) {
        Bus bus() {
            return buses.of(access.namespace());
        }
    }

    private interface Delivery {
        Future<Void> run(Visit visit, byte[] body, LongConsumer room);
    }

    private final OperatorService operator;
    private final Set<String> watched;
    private final BusRelay relay;
    private final Allowance allowance = new Allowance();
    private final AtomicLong unsent = new AtomicLong();

    /** Anybody can ask, and an unknown token is a request to the API server. */
    private final Semaphore reviews = new Semaphore(256);

    BusRoute(OperatorSettings settings, OperatorService operator) {
        this.operator = operator;
        this.watched = settings.scope().namespaces();
        this.relay = new BusRelay(operator::leaderAddress);
    }

    /** A compressed frame could swell past its limit, and a standby passes frames on without reading them. */
    @Override
    public void customizeHttpServer(HttpServerOptions options) {
        options.setMaxWebSocketFrameSize(BusSocket.MAX_MESSAGE)
                .setMaxWebSocketMessageSize(BusSocket.MAX_MESSAGE)
                .setPerFrameWebSocketCompressionSupported(false)
                .setPerMessageWebSocketCompressionSupported(false);
    }

    void register(@Observes Router router) {
        VIEWS.forEach((name, view) ->
                router.route(BASE + name).handler(context -> serve(context, "GET", visit -> read(visit, view))));
        router.route(BASE + "perceive")
                .handler(context -> serve(context, "POST", visit -> send(visit, BusRoute::perceive)));
        router.route(BASE + "act").handler(context -> serve(context, "POST", visit -> send(visit, BusRoute::act)));
        router.route(BASE + "channels/:id").handler(context -> serve(context, "GET", this::connect));
        router.route(BASE + "*")
                .handler(context ->
                        new BusExchange(context).refuse(new BusRefusal(404, "the bus has no such route; try GET hud")));
    }

    /** Comes before the server closes its sockets, which it does with a code that tells no client to come back. */
    void dismissChannels(@Observes ShutdownDelayInitiatedEvent event) {
        operator.buses().ifPresent(Buses::close);
    }

    private void serve(RoutingContext context, String method, Function<Visit, Future<Void>> action) {
        context.request().pause();
        BusExchange exchange = new BusExchange(context);
        String namespace = context.pathParam("namespace");
        Optional<Buses> buses = operator.buses();
        if (!context.request().method().name().equals(method)) {
            context.response().putHeader("Allow", method);
            exchange.refuse(new BusRefusal(405, "this route takes " + method));
        } else if (!NAMESPACE.matcher(namespace).matches()) {
            exchange.refuse(
                    new BusRefusal(400, "the namespace must be at most 63 lower-case letters, digits and hyphens"));
        } else if (buses.isEmpty()) {
            relay.forward(exchange);
        } else {
            BusAccess access = new BusAccess(operator.callers(), exchange.header("Authorization"), namespace);
            Future.succeededFuture(new Visit(exchange, access, buses.get()))
                    .compose(action)
                    .onFailure(exchange::refuse);
        }
    }

    private Future<Visit> admit(Visit visit, List<String> verbs) {
        if (!reviews.tryAcquire()) {
            throw new BusRefusal(429, "too many callers are being checked at once; try again");
        }
        return visit.exchange()
                .blocking(() -> {
                    visit.access().require(verbs);
                    if (!watched.isEmpty() && !watched.contains(visit.access().namespace())) {
                        throw new BusRefusal(404, "the operator does not watch this namespace; see --watch-namespaces");
                    }
                    return visit;
                })
                .andThen(_ -> reviews.release());
    }

    private Future<Void> read(Visit visit, BiFunction<Views, JsonNode, ObjectNode> view) {
        return admit(visit, List.of(BusAccess.READ)).compose(_ -> {
            ObjectNode answer = view.apply(visit.bus().views(), visit.exchange().query());
            visit.exchange().request().resume();
            return visit.exchange().json(200, answer);
        });
    }

    private Future<Void> send(Visit visit, Delivery action) {
        return admit(visit, List.of(BusAccess.SEND)).compose(_ -> {
            Allowance.Share share =
                    allowance.take(visit.access().namespace(), visit.exchange().size());
            return Future.succeededFuture(visit.exchange())
                    .compose(BusExchange::body)
                    .compose(body -> action.run(visit, body, share::reserveReply))
                    .andThen(_ -> share.giveBack());
        });
    }

    private static Future<Void> perceive(Visit visit, byte[] body, LongConsumer room) {
        BusExchange exchange = visit.exchange();
        Signal signal = Signal.of(exchange.query(), body, exchange.header("Content-Type"));
        return exchange.blocking(() -> visit.bus().perceive(signal, room))
                .compose(event -> event.isPresent()
                        ? exchange.json(200, event.get())
                        : exchange.context().response().setStatusCode(204).end());
    }

    private static Future<Void> act(Visit visit, byte[] body, LongConsumer room) {
        BusExchange exchange = visit.exchange();
        Views.noParameters(exchange.query());
        return exchange.blocking(() -> visit.bus().act(Intent.of(Fields.parse(body)), room))
                .compose(output -> {
                    exchange.context().response().putHeader("Cogwheel-Delivered", String.valueOf(output.delivered()));
                    return exchange.reply(200, output.mediaType(), output.bytes());
                });
    }

    private Future<Void> connect(Visit visit) {
        BusExchange exchange = visit.exchange();
        Descriptor descriptor = Descriptor.of(exchange.context().pathParam("id"), exchange.query());
        List<String> verbs = new ArrayList<>();
        if (!descriptor.output().isEmpty()) {
            verbs.add(BusAccess.READ);
        }
        if (!descriptor.input().isEmpty()) {
            verbs.add(BusAccess.SEND);
        }
        return admit(visit, verbs).compose(_ -> {
            if (!exchange.asksForWebSocket()) {
                throw new BusRefusal(400, "open this route as a WebSocket");
            }
            return new BusSocket(exchange, visit.access(), verbs, allowance, unsent).open(visit.buses(), descriptor);
        });
    }
}
