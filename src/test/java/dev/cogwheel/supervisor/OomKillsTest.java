package dev.cogwheel.supervisor;

import static dev.cogwheel.supervisor.Rig.LONG;
import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OomKillsTest {
    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }

    @ParameterizedTest
    @CsvSource({
        "0::/, memory.events",
        "0::/pods/a, pods/a/memory.events",
        "4:memory:/pods/a, memory/pods/a/memory.oom_control",
        "4:memory:/pods/a, memory/memory.oom_control"
    })
    void eachNewKillExplainsOneDeath(String membership, String counter, @TempDir Path root) throws IOException {
        write(root.resolve("proc/self/cgroup"), "5:devices:/\n" + membership + "\n");
        OomKills kills = new OomKills(root);
        assertThat(kills.count()).isZero();
        write(root.resolve("sys/fs/cgroup/" + counter), "oom_kill_disable 0\noom 9\noom_kill 3\n");
        assertThat(kills.claim(3)).isFalse();
        assertThat(kills.claim(2)).isTrue();
        assertThat(kills.claim(2)).isFalse();
    }

    @Test
    void onlyASigkillThatTheCgroupCountedIsOutOfMemory(@TempDir Path root) throws IOException {
        Path events = root.resolve("sys/fs/cgroup/memory.events");
        write(events, "oom_kill 1\n");
        try (Rig rig = new Rig(Rig.module(Rig.command(), LONG, LONG, LONG), Rig.QUICK, null, root)) {
            assertThat(dies(rig, "sigkill")).startsWith("exited with code 137");
            write(events, "oom_kill 2\n");
            assertThat(dies(rig, "crash")).startsWith("exited with code 3");
            write(events, "oom_kill 3\n");
            assertThat(rig.client.post("/v1/workers/w/sigkill", "").text()).contains("out of memory");
            eventually(() ->
                    assertThat(rig.client.worker().path("lastError").asText()).startsWith("out of memory"));
        }
    }

    /** Has the worker die, and returns its error once it is back. */
    private static String dies(Rig rig, String op) {
        assertThat(rig.ready().post("/v1/workers/w/" + op, "").status()).isEqualTo(502);
        eventually(() ->
                assertThat(rig.client.post("/v1/workers/w/echo", "").status()).isEqualTo(200));
        return rig.client.worker().path("lastError").asText();
    }
}
