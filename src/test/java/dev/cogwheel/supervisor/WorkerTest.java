package dev.cogwheel.supervisor;

import static dev.cogwheel.supervisor.Rig.LONG;
import static dev.cogwheel.supervisor.Rig.SHORT;
import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkerTest {
    private static void awaitCrashed(Client client) {
        eventually(() -> assertThat(client.get("/v1/state").json().path("state").asText())
                .isEqualTo("Crashed"));
    }

    @Test
    void aCrashFailsItsRequestEndsItsOrphansAndIsMended() {
        try (Rig rig = new Rig(Rig.module(Rig.command(), LONG, LONG, LONG))) {
            Client client = rig.ready();
            long child =
                    client.post("/v1/workers/w/spawn", "").json().path("pid").asLong();
            assertThat(Client.runs(child)).isTrue();

            assertThat(client.post("/v1/workers/w/crash", "").text()).contains("exited with code 3");

            eventually(() ->
                    assertThat(client.post("/v1/workers/w/echo", "").status()).isEqualTo(200));
            assertThat(Client.runs(child)).isFalse();
            assertThat(client.worker().path("restarts").asInt()).isOne();
            assertThat(client.worker().path("lastError").asText()).isEqualTo("exited with code 3: out of cheese");
            assertThat(rig.log).contains("[w] out of cheese");
        }
    }

    @Test
    void runsOutOfRestartsUntilOneIsAskedFor() {
        try (Rig rig = new Rig(Rig.module(Rig.command("broken"), LONG, LONG, LONG))) {
            awaitCrashed(rig.client);
            assertThat(rig.client.worker().path("restarts").asInt()).isEqualTo(2);
            assertThat(rig.client.worker().path("lastError").asText()).contains("no model found");
            assertThat(rig.client.get("/readyz").status()).isEqualTo(503);
            assertThat(rig.client.get("/healthz").status()).isEqualTo(200);
            assertThat(rig.client.post("/v1/workers/w/echo", "").status()).isEqualTo(503);

            assertThat(rig.client.post("/v1/restart?worker=w", "").status()).isEqualTo(202);
            awaitCrashed(rig.client);
            assertThat(rig.client.get("/metrics").text()).contains("worker_restarts_total{worker=\"w\"} 5");
        }
    }

    @Test
    void saysWhyAWorkerNeverStarted() {
        try (Rig missing = new Rig(Rig.module(List.of("no-such-program"), LONG, LONG, LONG));
                Rig mute = new Rig(Rig.module(Rig.command("mute"), LONG, LONG, SHORT))) {
            awaitCrashed(missing.client);
            awaitCrashed(mute.client);
            assertThat(missing.client.worker().path("lastError").asText())
                    .isEqualTo("command not found: no-such-program");
            assertThat(mute.client.worker().path("lastError").asText()).contains("startupTimeout");
        }
    }

    @Test
    void aHealthyStretchResetsTheCount() {
        try (Rig rig = new Rig(
                Rig.module(Rig.command(), Duration.ofSeconds(1), LONG, LONG),
                new Timings(SHORT, SHORT, SHORT, SHORT, SHORT))) {
            rig.ready().post("/v1/workers/w/crash", "");
            eventually(() -> {
                assertThat(rig.client.get("/metrics").text()).doesNotContain("worker_restarts_total{worker=\"w\"} 0");
                assertThat(rig.client.worker().path("restarts").asInt()).isZero();
            });
        }
    }

    @Test
    void aHungWorkerIsReplacedThoughRequestsKeepComing() {
        try (Rig rig = new Rig(Rig.module(Rig.command(), Duration.ofMillis(500), Duration.ofMillis(300), LONG))) {
            Client client = rig.ready();
            long pid = client.worker().path("pid").asLong();
            assertThat(client.post("/v1/workers/w/hang", "").status()).isEqualTo(504);
            eventually(() ->
                    assertThat(client.post("/v1/workers/w/echo", "").status()).isEqualTo(200));
            assertThat(client.worker().path("lastError").asText()).startsWith("hung");
            assertThat(Client.runs(pid)).isFalse();
        }
    }

    @Test
    void aBusyWorkerIsSpared(@TempDir Path folder) throws IOException {
        Path go = folder.resolve("go");
        Duration interval = Duration.ofMillis(500);
        try (Rig rig = new Rig(Rig.module(Rig.command(), interval, LONG, LONG))) {
            var slow = rig.ready().begin("/v1/workers/w/wait", "{\"until\": \"" + go + "\"}");
            eventually(() -> assertThat(rig.log).contains("[w] waiting"));
            long start = System.nanoTime();
            eventually(() ->
                    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(interval.multipliedBy(6)));
            Files.createFile(go);
            assertThat(slow.join().status()).isEqualTo(200);
        }
    }

    @Test
    void aRestartEscalatesUntilTheProcessIsGone() {
        Duration grace = Duration.ofSeconds(5);
        try (Rig rig = new Rig(
                Rig.module(Rig.command("stubborn"), LONG, LONG, LONG), new Timings(SHORT, SHORT, LONG, SHORT, grace))) {
            long pid = rig.ready().worker().path("pid").asLong();
            rig.client.post("/v1/restart?worker=w", "");
            assertThat(rig.ready().worker().path("pid").asLong()).isNotEqualTo(pid);
            assertThat(ProcessHandle.of(pid)).isEmpty();
            assertThat(rig.log).contains("[w] ignoring SIGTERM");
        }
    }

    @Test
    void backsOffFromOneSecondToThirty() {
        assertThat(IntStream.of(0, 1, 4, 5, 1000)
                        .mapToObj(n -> Timings.USUAL.backoff(n).toSeconds()))
                .containsExactly(1L, 2L, 16L, 30L, 30L);
    }

    @Test
    void anOrphanInASessionOfItsOwnIsEndedToo() {
        try (Rig rig = new Rig(Rig.module(Rig.command(), LONG, LONG, LONG))) {
            long child = rig.ready()
                    .post("/v1/workers/w/spawn", "{\"detached\": true}")
                    .json()
                    .path("pid")
                    .asLong();
            assertThat(Client.runs(child)).isTrue();
            rig.client.post("/v1/workers/w/crash", "");
            eventually(() -> assertThat(Client.runs(child)).isFalse());
        }
    }

    @Test
    void aWorkerThatClosesItsStdinIsReplaced() {
        try (Rig rig = new Rig(Rig.module(Rig.command(), LONG, LONG, LONG))) {
            rig.ready().post("/v1/workers/w/deafen", "");
            assertThat(rig.client.post("/v1/workers/w/echo", "").text()).contains("closed its stdin");
            eventually(
                    () -> assertThat(rig.client.post("/v1/workers/w/echo", "").status())
                            .isEqualTo(200));
        }
    }

    @Test
    void aHealthyStretchCountsThoughNoProbeFallsInIt() {
        try (Rig rig = new Rig(
                Rig.module(Rig.command(), LONG, LONG, LONG), new Timings(SHORT, SHORT, Duration.ZERO, SHORT, SHORT))) {
            for (int crash = 0; crash < 3; crash++) {
                rig.ready().post("/v1/workers/w/echo", "");
                rig.client.post("/v1/workers/w/crash", "");
                eventually(() -> assertThat(
                                rig.client.post("/v1/workers/w/echo", "").status())
                        .isEqualTo(200));
            }
            assertThat(rig.client.worker().path("restarts").asInt()).isOne();
        }
    }

    @Test
    void saysThatAProgramIsNotExecutable(@TempDir Path folder) throws IOException {
        Path script = Files.createFile(folder.resolve("script"));
        try (Rig rig = new Rig(Rig.module(List.of(script.toString()), LONG, LONG, LONG))) {
            awaitCrashed(rig.client);
            assertThat(rig.client.worker().path("lastError").asText())
                    .isEqualTo("command not found: " + script + " is not executable");
        }
    }

    @Test
    void argumentsArriveIntactInAnyLocale() {
        String word = "é'😀 \"$HOME\" `id` \\ %s\n*";
        try (Rig rig = new Rig(
                Rig.module(List.of("sh", "-c", "printf '<%s>' \"$@\" >&2", "sh", word, ""), LONG, LONG, LONG))) {
            awaitCrashed(rig.client);
            assertThat(rig.client.worker().path("lastError").asText()).endsWith("<" + word + "><>");
        }
    }
}
