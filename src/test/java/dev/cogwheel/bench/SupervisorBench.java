package dev.cogwheel.bench;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;

/** One Python worker, on a bare pipe and behind {@code cogwheel supervise}. */
final class SupervisorBench {
    private static final int REQUESTS = 3000;

    private record Result(double seconds, double medianMillis, double peakMib) {}

    private interface Request {
        void send() throws IOException;
    }

    private SupervisorBench() {}

    static void measure(Figures figures) throws Exception {
        figures.work("%,d requests to a worker, one at a time".formatted(REQUESTS));
        long start = System.nanoTime();
        Process worker = new ProcessBuilder("python3", "e2e/worker/worker.py").start();
        double ownStart;
        Result bare;
        try (BufferedReader answers = worker.inputReader(UTF_8);
                Writer requests = worker.outputWriter(UTF_8)) {
            assertThat(answers.lines().filter(line -> line.contains("ready")).findFirst())
                    .isPresent();
            ownStart = Usage.secondsSince(start);
            bare = timed(worker, REQUESTS, () -> {
                requests.write(
                        "{\"id\":\"1\",\"type\":\"request\",\"module\":\"vad\",\"op\":\"echo\",\"data\":{\"n\":1}}\n");
                requests.flush();
                assertThat(answers.readLine()).contains("result");
            });
        }
        figures.show("on a bare pipe, the median", bare.medianMillis(), "ms");

        Process supervisor = Rig.cogwheel(
                        "supervisor", "supervise", "-f", "e2e/worker/module.yaml", "--listen", "127.0.0.1:0")
                .directory(null)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            URI url = URI.create(supervisor.inputReader(UTF_8).readLine().strip());
            Request echo = () -> assertThat(call(url, "echo")).isEqualTo(200);
            eventually(echo::send);
            Result small = timed(supervisor, REQUESTS, echo);
            figures.atMost(
                    "through the supervisor, over HTTP",
                    small.medianMillis(),
                    "ms",
                    bare.medianMillis() + 1,
                    "1 ms more");

            figures.show("the worker's own start", ownStart, "s");
            start = System.nanoTime();
            assertThat(call(url, "crash")).isEqualTo(502);
            eventually(echo::send);
            figures.atMost("serving again after a crash", Usage.secondsSince(start), "s", ownStart + 2, "2 s more");

            Result large = timed(supervisor, 10 * REQUESTS, echo);
            figures.scales("ten times as many requests", small.seconds(), large.seconds(), "s");
            figures.scales("the supervisor's peak resident memory", small.peakMib(), large.peakMib(), "MiB");
        } finally {
            supervisor.destroy();
            supervisor.waitFor();
        }
    }

    private static Result timed(Process server, int count, Request request) throws IOException {
        List<Double> millis = new ArrayList<>();
        long start = System.nanoTime();
        for (int i = 0; i < count; i++) {
            long sent = System.nanoTime();
            request.send();
            millis.add(1000 * Usage.secondsSince(sent));
        }
        return new Result(Usage.secondsSince(start), Usage.percentile(millis, 50), Usage.peakMib(server.pid()));
    }

    /** With the JDK's blocking client, which adds the least of its own. */
    private static int call(URI supervisor, String op) throws IOException {
        HttpURLConnection connection = (HttpURLConnection)
                supervisor.resolve("/v1/workers/vad/" + op).toURL().openConnection();
        connection.setDoOutput(true);
        connection.setRequestProperty("content-type", "application/json");
        connection.getOutputStream().write("{\"n\":1}".getBytes(UTF_8));
        int status = connection.getResponseCode();
        try (InputStream body = status == 200 ? connection.getInputStream() : connection.getErrorStream()) {
            body.readAllBytes();
        }
        return status;
    }
}
