package dev.cogwheel.bench;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.github.WebhookSignature;
import dev.cogwheel.text.Documents;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** One changed file in a large repository, from the webhook to an HTTP handler. */
final class PathBench implements AutoCloseable {
    private static final int PUSHES = 60;

    private record Result(double firstScan, double p95, double requests, double deepRequests, double peakMib) {}

    private final Rig rig = new Rig();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<String, CompletableFuture<Long>> awaited = new ConcurrentHashMap<>();
    private final AtomicInteger handled = new AtomicInteger();
    private final HttpServer handler;

    private PathBench() throws IOException {
        handler = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1024, "/", exchange -> {
            String path = Documents.readJson(
                            new String(exchange.getRequestBody().readAllBytes(), UTF_8))
                    .getFirst()
                    .path("path")
                    .asText();
            Optional.ofNullable(awaited.remove(path)).ifPresent(call -> call.complete(System.nanoTime()));
            handled.incrementAndGet();
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        handler.start();
    }

    static void measure(Figures figures) throws Exception {
        Result small = run(figures, 10_000);
        figures.show("requests to GitHub for a push, 3 levels deep", small.requests(), "");
        figures.show("the first scan, every file handled", small.firstScan(), "s");
        figures.show("peak resident memory", small.peakMib(), "MiB");

        Result large = run(figures, 100_000);
        figures.atMost(
                "requests to GitHub for a push, 3 levels deep",
                large.requests(),
                "",
                small.requests(),
                "as with a tenth");
        figures.atMost("the same, 6 levels deep", large.deepRequests(), "", 2 * large.requests(), "twice that");
        figures.scales("the first scan, every file handled", small.firstScan(), large.firstScan(), "s");
        figures.scales("peak resident memory", small.peakMib(), large.peakMib(), "MiB");
    }

    private static Result run(Figures figures, int files) throws Exception {
        figures.work("One file changed among %,d".formatted(files));
        try (PathBench bench = new PathBench()) {
            Result result = bench.result(files);
            figures.atMost("webhook to handler, p95 of " + PUSHES, result.p95(), "ms", 500);
            return result;
        }
    }

    private Result result(int files) throws Exception {
        String deep = "a/b/c/d/e/deep.yaml";
        Map<String, String> tree = new HashMap<>(Map.of(deep, "first"));
        IntStream.range(1, files).forEach(i -> tree.put(path(i), "file: " + i));
        rig.repository.git().push(tree);
        try (Operator operator = rig.operator("paths-" + files)) {
            long start = System.nanoTime();
            rig.create(Rig.manifest("PathReconciler", "paths", """
                    github: %s
                    interval: 1h
                    resyncPeriod: 8000h
                    patterns: ['(.+\\.yaml)']
                    handler: {http: {url: 'http://127.0.0.1:%d/'}}
                    """.formatted(
                            Rig.GITHUB, handler.getAddress().getPort())));
            eventually(() -> assertThat(handled.get()).isGreaterThanOrEqualTo(files));
            awaitReady();
            double firstScan = Usage.secondsSince(start);

            Random random = new Random(1);
            List<Double> millis = new ArrayList<>();
            List<Double> requests = new ArrayList<>();
            for (int push = 0; push < PUSHES; push++) {
                int before = rig.repository.requests().size();
                millis.add(push(operator, path(random.nextInt(1, files))));
                requests.add((double) (rig.repository.requests().size() - before));
            }
            int before = rig.repository.requests().size();
            push(operator, deep);
            return new Result(
                    firstScan,
                    Usage.percentile(millis, 95),
                    Usage.percentile(requests, 50),
                    rig.repository.requests().size() - before,
                    Usage.peakMib(operator.handle().pid()));
        }
    }

    private static String path(int file) {
        return "team-%d/app-%d/file-%d.yaml".formatted(file / 2000, file / 50 % 40, file % 50);
    }

    /** Returns the milliseconds from sending the webhook until the handler is called. */
    private double push(Operator operator, String path) throws Exception {
        String body = "{\"after\": \"" + rig.repository.git().push(path, "changed: " + handled.get()) + "\"}";
        HttpRequest delivery = HttpRequest.newBuilder(operator.url().resolve("/webhooks/github/default/paths"))
                .header(WebhookSignature.HEADER, WebhookSignature.of(Rig.WEBHOOK_SECRET, body))
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
        CompletableFuture<Long> call = new CompletableFuture<>();
        awaited.put(path, call);
        long start = System.nanoTime();
        assertThat(http.send(delivery, HttpResponse.BodyHandlers.discarding()).statusCode())
                .isEqualTo(202);
        double millis = (call.get(1, TimeUnit.MINUTES) - start) / 1e6;
        awaitReady();
        return millis;
    }

    private void awaitReady() {
        eventually(() -> {
            PathReconciler reconciler = rig.cluster
                    .client()
                    .resources(PathReconciler.class)
                    .withName("paths")
                    .get();
            assertThat(reconciler.status().commit)
                    .isEqualTo(rig.repository.git().head());
            assertThat(reconciler.ready()).isTrue();
        });
    }

    @Override
    public void close() {
        handler.stop(0);
        http.close();
        rig.close();
    }
}
