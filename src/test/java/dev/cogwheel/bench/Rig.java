package dev.cogwheel.bench;

import dev.cogwheel.testing.ControlPlane;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Run;
import dev.cogwheel.testing.github.Account;
import dev.cogwheel.testing.github.FakeGitHub;
import dev.cogwheel.testing.github.FakeRepository;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A new control plane and a GitHub with no limits, so that one measurement leaves nothing to the next. */
final class Rig implements AutoCloseable {
    static final Path FOLDER = Path.of("target", "bench").toAbsolutePath();
    static final String REPOSITORY = "acme/bench";
    static final String GITHUB = "{repository: " + REPOSITORY + ", secretRef: {name: github}}";
    static final String WEBHOOK_SECRET = "hook";

    private static final Pattern WRITE = Pattern.compile(
            "apiserver_request_total\\{.*resource=\"(?!leases|endpoint)\\w+\".*verb=\"(POST|PUT|PATCH|APPLY|DELETE)\".*");

    final ControlPlane cluster = new ControlPlane("bench");
    final FakeGitHub github = new FakeGitHub();
    final FakeRepository repository = github.repository(REPOSITORY);
    final Account account = github.user("bot", "token");

    Rig() throws IOException {
        Files.createDirectories(FOLDER);
        github.secondaryLimits(0, 0);
        account.quota(10_000_000, Instant.now().plus(Duration.ofDays(1)));
        create(secret(github));
    }

    static String secret(FakeGitHub github) {
        return """
                ---
                apiVersion: v1
                kind: Secret
                metadata: {name: github, namespace: default}
                stringData: {token: token, url: '%s', webhookSecret: %s}
                """.formatted(github.url(), WEBHOOK_SECRET);
    }

    static String manifest(String kind, String name, String spec) {
        return "---\napiVersion: cogwheel.dev/v1alpha1\nkind: %s\nmetadata: {name: %s, namespace: default}\nspec:\n%s"
                .formatted(kind, name, spec.indent(2));
    }

    /** The variables for a JVM of the product, which with JFR=1 leaves a profile of this name. */
    static Map<String, String> profiled(String name) {
        return System.getenv().getOrDefault("JFR", "").isEmpty()
                ? Map.of()
                : Map.of(
                        "COGWHEEL_JAVA_OPTIONS",
                        "-XX:StartFlightRecording:settings=profile,filename=" + FOLDER.resolve(name + ".jfr"));
    }

    /** The built program, as {@link Usage#of} runs it. */
    static ProcessBuilder cogwheel(String profile, String... arguments) throws IOException {
        return Run.builder(
                        Stream.concat(Stream.of(Operator.LAUNCHER), Stream.of(arguments))
                                .toList(),
                        profiled(profile))
                .directory(Files.createTempDirectory(Files.createDirectories(FOLDER), profile)
                        .toFile());
    }

    Operator operator(String profile) throws IOException {
        return new Operator(cluster, profiled(profile), List.of());
    }

    void create(String manifests) {
        cluster.kubectl(manifests, "create", "-f", "-").succeeded();
    }

    /** The writes that the API server has counted, but for the control plane's own heartbeats. */
    int kubernetesWrites() {
        return cluster.kubectl("", "get", "--raw", "/metrics")
                .succeeded()
                .lines()
                .filter(line -> WRITE.matcher(line).matches())
                .mapToInt(line -> (int) Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    @Override
    public void close() {
        github.close();
        cluster.close();
    }
}
