package dev.cogwheel.testing;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** The built operator as a process, as users start it. */
public final class Operator implements AutoCloseable {
    public static final String LAUNCHER =
            Path.of("target/cogwheel/bin/cogwheel").toAbsolutePath().toString();

    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(20_000 + (int) (ProcessHandle.current().pid() % 20) * 500);

    private final int port = freePort();
    private final int healthPort = freePort();
    private final Path log;
    private final Process process;

    /** Starts with pacing off and waits until it is ready. Flags override the environment. */
    public Operator(ControlPlane cluster, Map<String, String> environment, List<String> flags) throws IOException {
        log = Files.createTempFile(cluster.kubeconfig().getParent(), "operator", ".log");
        Map<String, String> variables = new HashMap<>(Map.of(
                "KUBECONFIG",
                cluster.kubeconfig().toString(),
                "COGWHEEL_BIND_ADDRESS",
                "127.0.0.1",
                "COGWHEEL_PORT",
                String.valueOf(port),
                "COGWHEEL_HEALTH_PORT",
                String.valueOf(healthPort),
                "COGWHEEL_GITHUB_WRITES_PER_MINUTE",
                "0",
                "COGWHEEL_GITHUB_WRITES_PER_HOUR",
                "0"));
        variables.putAll(environment);
        process = Run.builder(
                        Stream.concat(Stream.of(LAUNCHER, "operator"), flags.stream())
                                .toList(),
                        variables)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        eventually(() -> assertThat(!process.isAlive() || get("/q/health/ready").statusCode() == 200)
                .as("ready; see %s", log)
                .isTrue());
        assertThat(process.isAlive()).as(log()).isTrue();
    }

    /** Below the range that the kernel hands out, so that nobody takes it before the operator binds it. */
    private static int freePort() {
        while (true) {
            try (ServerSocket probe =
                    new ServerSocket(NEXT_PORT.incrementAndGet(), 1, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (IOException _) {
                // In use: try the next.
            }
        }
    }

    public URI url() {
        return URI.create("http://127.0.0.1:" + port);
    }

    public HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return HTTP.send(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + healthPort + path))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** The sum of the samples whose line holds all these texts. */
    public double metric(String... parts) throws IOException, InterruptedException {
        return get("/q/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(parts[0]) && Stream.of(parts).allMatch(line::contains))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    public String log() throws IOException {
        return Files.readString(log);
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    public boolean alive() {
        return process.isAlive();
    }

    /** {@code kill -9}. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** SIGTERM, and waits for the end. */
    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
