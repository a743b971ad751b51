package dev.cogwheel.cli;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.supervisor.Client;
import dev.cogwheel.testing.Run;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SuperviseIT {
    private static final String MODULE = "e2e/worker/module.yaml";

    private static Process supervise(String linger, Path log) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                "target/cogwheel/bin/cogwheel",
                "supervise",
                "-f",
                MODULE,
                "--listen",
                "127.0.0.1:0",
                "--linger",
                linger);
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().put("COGWHEEL_TOKEN", "s3cret");
        return command.redirectError(log.toFile()).start();
    }

    @Test
    void guardsItsRoutesAndOnSigtermDrainsAndLeavesNoProcess(@TempDir Path folder)
            throws IOException, InterruptedException {
        Path log = folder.resolve("log");
        Path go = folder.resolve("go");
        Process supervisor = supervise("100ms", log);
        try (var out = supervisor.inputReader()) {
            String url = out.readLine();
            assertThat(url).as(Files.readString(log)).startsWith("http://127.0.0.1:");
            Client client = new Client(URI.create(url), "s3cret");
            Client stranger = new Client(client.url(), "");
            stranger.awaitReady();
            assertThat(stranger.get("/v1/state").status()).isEqualTo(401);
            assertThat(new Client(client.url(), "s3cre").get("/v1/state").status())
                    .isEqualTo(401);
            assertThat(client.post("/v1/workers/vad/inspect", "").text()).contains("\"token\":\"\"");
            long worker = client.worker().path("pid").asLong();
            long child =
                    client.post("/v1/workers/vad/spawn", "").json().path("pid").asLong();
            var slow = client.begin("/v1/workers/stt/wait", "{\"until\": \"" + go + "\"}");
            eventually(() -> assertThat(log).content().contains("[stt] waiting"));

            supervisor.toHandle().destroy();

            eventually(
                    () -> assertThatThrownBy(() -> client.get("/readyz")).hasCauseInstanceOf(ConnectException.class));
            Files.createFile(go);
            assertThat(slow.join().status()).isEqualTo(200);
            assertThat(supervisor.waitFor()).isZero();
            assertThat(List.of(worker, child)).noneMatch(Client::runs);
            assertThat(log).content().contains("[vad] asked to shut down").doesNotContain("s3cret");
        } finally {
            supervisor.destroy();
        }
    }

    @Test
    void needsATokenToListenBeyondLoopback() {
        assertThat(Run.cogwheel(Map.of(), "", "supervise", "-f", MODULE, "--listen", "0.0.0.0:0"))
                .isEqualTo(new Run(
                        1,
                        "",
                        "cogwheel: cannot listen on 0.0.0.0:0: set COGWHEEL_TOKEN, or use a loopback address\n"));
    }

    @Test
    void lingersAfterSigterm(@TempDir Path folder) throws IOException {
        Process supervisor = supervise("1h", folder.resolve("log"));
        try (var out = supervisor.inputReader()) {
            Client client = new Client(URI.create(out.readLine()), "s3cret");
            client.awaitReady();

            supervisor.toHandle().destroy();

            eventually(() -> assertThat(client.get("/readyz").status()).isEqualTo(503));
            assertThat(client.post("/v1/workers/vad/echo", "").status()).isEqualTo(200);
        } finally {
            // The workers exit at the end of their stdin.
            supervisor.destroyForcibly();
        }
    }

    @Test
    void refusesALingerThatIsNoDuration() {
        assertThat(Run.cogwheel(Map.of(), "", "supervise", "-f", MODULE, "--linger", "5"))
                .isEqualTo(new Run(1, "", "cogwheel: --linger must be a duration, such as 0s, 5s or 1m\n"));
    }
}
