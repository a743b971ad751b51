package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.cogwheel.text.Text;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The supervisor's HTTP interface. */
final class Routes implements HttpHandler {
    private static final Pattern WORKER_OP = Pattern.compile("/v1/workers/([^/]+)/([^/]+)");
    private static final String BEARER = "Bearer ";

    private interface Action {
        void run() throws IOException, InterruptedException;
    }

    private final List<Worker> workers;
    private final Pipeline pipeline;
    private final Duration uploadLimit;
    private final Admission admission = new Admission(Runtime.getRuntime().maxMemory());
    private final @Nullable String token;
    private final Metrics metrics = new Metrics();
    private volatile boolean stopping;

    Routes(ModuleSpec spec, List<Worker> workers, @Nullable String token) {
        this.workers = workers;
        this.pipeline = new Pipeline(spec.modality(), workers);
        this.uploadLimit = spec.requestTimeout();
        this.token = token;
    }

    void announceStop() {
        stopping = true;
    }

    @Override
    public void handle(HttpExchange http) throws IOException {
        Exchange exchange = new Exchange(http, uploadLimit, () -> stopping);
        try (http) {
            try {
                route(exchange, Objects.requireNonNullElse(http.getRequestURI().getPath(), ""));
            } catch (Refusal refusal) {
                exchange.refuse(refusal);
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private void route(Exchange exchange, String path) throws IOException, InterruptedException {
        if (path.startsWith("/v1/")) {
            authenticate(exchange);
        }
        switch (path) {
            case "/healthz" -> get(exchange, () -> exchange.text(200, "ok\n"));
            case "/readyz" -> get(exchange, () -> readiness(exchange));
            case "/metrics" -> get(exchange, () -> exchange.text(200, metrics.text(statuses())));
            case "/v1/state" -> get(exchange, () -> exchange.json(200, state()));
            case "/v1/perceive" -> post(exchange, "perceive", () -> perceive(exchange));
            case "/v1/act" -> post(exchange, "act", () -> exchange.reply(200, pipeline.act(exchange.object())));
            case "/v1/restart" -> post(exchange, "restart", () -> restart(exchange));
            default -> {
                Matcher parts = WORKER_OP.matcher(path);
                if (!parts.matches()) {
                    throw new Refusal(404, "there is no such route; try GET /v1/state");
                }
                post(exchange, "workers", () -> {
                    try (Call call = worker(parts.group(1)).request(parts.group(2), exchange.object())) {
                        exchange.relay(call);
                    }
                });
            }
        }
    }

    private void authenticate(Exchange exchange) {
        if (token == null) {
            // Loopback keeps out other machines, but not a web page that is open on this one.
            if (exchange.header("Origin") != null) {
                throw new Refusal(403, "with no token set, requests from web pages are refused");
            }
            return;
        }
        String given = Objects.requireNonNullElse(exchange.header("Authorization"), "");
        if (!given.regionMatches(true, 0, BEARER, 0, BEARER.length())
                || !MessageDigest.isEqual(given.substring(BEARER.length()).getBytes(UTF_8), token.getBytes(UTF_8))) {
            throw new Refusal(401, "this route needs the module's bearer token");
        }
    }

    private static void get(Exchange exchange, Action action) throws IOException, InterruptedException {
        exchange.expect("GET");
        action.run();
    }

    private void post(Exchange exchange, String route, Action action) throws IOException, InterruptedException {
        exchange.expect("POST");
        long start = System.nanoTime();
        long size = exchange.size();
        boolean admitted = false;
        try {
            admission.enter(size);
            admitted = true;
            action.run();
        } catch (Refusal refusal) {
            // Here, so that its status is counted.
            exchange.refuse(refusal);
        } finally {
            if (admitted) {
                admission.leave(size);
            }
            metrics.count(route, exchange.http().getResponseCode(), System.nanoTime() - start);
        }
    }

    private void readiness(Exchange exchange) throws IOException {
        boolean ready = !stopping && workers.stream().allMatch(Worker::serves);
        exchange.text(ready ? 200 : 503, ready ? "ok\n" : "not ready\n");
    }

    private void perceive(Exchange exchange) throws IOException, InterruptedException {
        Optional<ObjectNode> event = pipeline.perceive(
                exchange.body(),
                exchange.query(),
                verdict -> exchange.http().getResponseHeaders().set("Cogwheel-Gate", Json.ascii(verdict)));
        if (event.isPresent()) {
            exchange.json(200, event.get());
        } else {
            exchange.noContent();
        }
    }

    private void restart(Exchange exchange) throws IOException {
        String name = exchange.query().get("worker");
        if (name == null) {
            throw new Refusal(400, "say which to restart, with ?worker=NAME");
        }
        worker(name).restart();
        exchange.json(202, state());
    }

    private Worker worker(String name) {
        return workers.stream()
                .filter(worker -> worker.spec().name().equals(name))
                .findFirst()
                .orElseThrow(() -> new Refusal(404, "there is no worker named " + Text.cut(name, 63)));
    }

    private List<WorkerStatus> statuses() {
        return workers.stream().map(Worker::status).toList();
    }

    private ObjectNode state() {
        List<WorkerStatus> statuses = statuses();
        WorkerStatus.State worst = statuses.stream()
                .map(WorkerStatus::state)
                .max(Comparator.naturalOrder())
                .orElse(WorkerStatus.State.HEALTHY);
        ObjectNode state = Json.object().put("state", Json.title(worst));
        state.putArray("workers")
                .addAll(statuses.stream().map(WorkerStatus::json).toList());
        return state;
    }
}
