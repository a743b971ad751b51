package dev.cogwheel.bench;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.github.Request;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Many IssueSets in one repository: creating them, leaving them alone, and starting with them. */
final class IssueSetBench {
    private static final Duration INTERVAL = Duration.ofSeconds(30);

    private record Idle(int requests, int counted, int githubWrites, int kubernetesWrites, double cpuSeconds) {}

    private record Result(double bare, double ready, int writes, Idle idle, double peakMib, double restart) {}

    private IssueSetBench() {}

    static void measure(Figures figures) throws Exception {
        Result small = run(figures, 1000);
        figures.show("CPU in that interval", small.idle().cpuSeconds(), "s");
        figures.atMost("peak resident memory", small.peakMib(), "MiB", 256);
        figures.show("healthy after a restart", small.restart(), "s");

        Result large = run(figures, 10_000);
        figures.scales(
                "CPU in that interval", small.idle().cpuSeconds(), large.idle().cpuSeconds(), "s");
        figures.scales("all Ready after", small.ready(), large.ready(), "s");
        figures.scales("peak resident memory", small.peakMib(), large.peakMib(), "MiB");
        figures.scales("healthy after a restart", small.restart(), large.restart(), "s");
    }

    static String manifests(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> Rig.manifest("IssueSet", "set-" + i, """
                        github: %s
                        interval: %ds
                        template: {title: '{{id}} in {{package}}', body: 'Upgrade {{package}}.'}
                        items: [{id: CVE-2026-%d, package: zlib}]
                        """.formatted(Rig.GITHUB, INTERVAL.toSeconds(), i)))
                .collect(joining());
    }

    private static Result run(Figures figures, int count) throws Exception {
        figures.work("%,d IssueSets in one repository".formatted(count));
        Result result = result(count);
        figures.show("kubectl create, with no operator", result.bare(), "s");
        figures.atMost("all Ready after", result.ready(), "s", 5 * result.bare(), "5 times that");
        figures.atMost("writes to GitHub for each", (double) result.writes() / count, "", 1);
        figures.atMost("requests to GitHub in one idle interval", result.idle().requests(), "", 20);
        figures.atMost("of those, counted against the quota", result.idle().counted(), "", 0);
        figures.atMost("writes to GitHub in that interval", result.idle().githubWrites(), "", 0);
        figures.atMost("writes to Kubernetes in that interval", result.idle().kubernetesWrites(), "", 0);
        return result;
    }

    private static Result result(int count) throws Exception {
        String manifests = manifests(count);
        double bare;
        try (Rig rig = new Rig()) {
            long start = System.nanoTime();
            rig.create(manifests);
            bare = Usage.secondsSince(start);
        }
        try (Rig rig = new Rig();
                Operator operator = rig.operator("issues-" + count)) {
            long start = System.nanoTime();
            rig.create(manifests);
            // The operator's gauge counts what its watch has seen. Listing them all would itself take a second.
            eventually(() -> assertThat(rig.account.quotaUsed()).isGreaterThanOrEqualTo(count));
            eventually(() -> assertThat(operator.metric("cogwheel_resources{", "IssueSet", "ready"))
                    .isEqualTo(count));
            double ready = Usage.secondsSince(start);
            assertThat(ready(rig)).isEqualTo(count);
            assertThat(rig.repository.openIssues()).hasSize(count);
            int writes = rig.repository.writes().size();
            Idle idle = idle(rig, operator, count);
            double peak = Usage.peakMib(operator.handle().pid());
            operator.close();
            return new Result(bare, ready, writes, idle, peak, StartBench.healthyAfter(rig));
        }
    }

    private static long ready(Rig rig) {
        return rig.cluster
                .kubectl("", "get", "issuesets", "--no-headers")
                .succeeded()
                .lines()
                .filter(row -> row.matches("\\S+ +True .*"))
                .count();
    }

    private static Idle idle(Rig rig, Operator operator, int count) throws Exception {
        // Converged is when the listing has caught up with the operator's own writes.
        int atReady = rig.repository.requests().size();
        eventually(() -> assertThat(rig.repository.requests().stream().skip(atReady))
                .anyMatch(request -> request.status() == 304));

        int writesBefore = rig.kubernetesWrites();
        double passesBefore = operator.metric("cogwheel_reconcile_seconds_count");
        int requestsBefore = rig.repository.requests().size();
        Duration cpuBefore = operator.handle().info().totalCpuDuration().orElseThrow();
        // An interval runs from the end of a pass, so a round takes a moment longer.
        Thread.sleep(INTERVAL.plusSeconds(2));
        Duration cpu = operator.handle().info().totalCpuDuration().orElseThrow().minus(cpuBefore);
        List<Request> requests =
                rig.repository.requests().stream().skip(requestsBefore).toList();
        assertThat(operator.metric("cogwheel_reconcile_seconds_count") - passesBefore)
                .as("passes")
                .isGreaterThanOrEqualTo(count);
        return new Idle(
                requests.size(),
                (int) requests.stream().filter(Request::counted).count(),
                (int) requests.stream()
                        .filter(request -> !request.method().equals("GET"))
                        .count(),
                rig.kubernetesWrites() - writesBefore,
                cpu.toMillis() / 1000.0);
    }
}
