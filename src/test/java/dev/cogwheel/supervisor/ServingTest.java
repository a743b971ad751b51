package dev.cogwheel.supervisor;

import static dev.cogwheel.supervisor.Rig.LONG;
import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ServingTest {
    private static ModuleSpec text(Duration requestTimeout) {
        return new ModuleSpec(ModuleSpec.Modality.TEXT, List.of(), 0, LONG, requestTimeout, LONG);
    }

    private static Socket connect(Rig rig) throws IOException {
        Socket socket = new Socket(rig.client.url().getHost(), rig.client.url().getPort());
        socket.setSoTimeout(60_000);
        return socket;
    }

    private static void post(Socket socket, String path, int length, String body) throws IOException {
        socket.getOutputStream()
                .write(("POST " + path + " HTTP/1.1\r\nHost: a\r\nContent-Length: " + length + "\r\n\r\n" + body)
                        .getBytes(UTF_8));
    }

    /** A connection that has had one reply, and is kept alive. */
    private static Socket idle(Rig rig) throws IOException {
        Socket socket = connect(rig);
        post(socket, "/v1/act", 15, "{\"content\":\"~\"}");
        assertThat(new String(readThrough(socket, '~'), UTF_8)).doesNotContain("close");
        return socket;
    }

    private static byte[] readThrough(Socket socket, char last) throws IOException {
        var bytes = new ByteArrayOutputStream();
        int next;
        do {
            next = socket.getInputStream().read();
            bytes.write(next);
        } while (next != last && next >= 0);
        return bytes.toByteArray();
    }

    @Test
    void whileItLingersItIsUnreadyButServesAndClosesEachConnection(@TempDir Path folder) throws IOException {
        Path go = folder.resolve("go");
        try (Rig rig = new Rig(Rig.module(Rig.command(), LONG, LONG, LONG))) {
            Client client = rig.ready();
            var earlier = client.send(
                    client.posting("/v1/workers/w/wait", "{\"until\": \"" + go + "\"}"),
                    HttpResponse.BodyHandlers.ofString());
            eventually(() -> assertThat(rig.log).contains("[w] waiting"));

            rig.supervisor.announceStop();
            Files.createFile(go);

            assertThat(client.get("/readyz").status()).isEqualTo(503);
            var later = client.send(client.posting("/v1/workers/w/stream", ""), HttpResponse.BodyHandlers.ofString());
            assertThat(List.of(earlier.join(), later.join())).allSatisfy(reply -> {
                assertThat(reply.statusCode()).isEqualTo(200);
                assertThat(reply.headers().firstValue("Connection")).contains("close");
            });
        }
    }

    @Test
    void aDrainServesOpenConnectionsAndThenClosesThem(@TempDir Path folder) throws IOException, InterruptedException {
        Path go = folder.resolve("go");
        Rig rig = new Rig(Rig.module(Rig.command(), LONG, LONG, LONG));
        try (Socket used = idle(rig);
                Socket unused = idle(rig)) {
            var slow = rig.ready().begin("/v1/workers/w/wait", "{\"until\": \"" + go + "\"}");
            eventually(() -> assertThat(rig.log).contains("[w] waiting"));

            Thread stop = Thread.ofVirtual().start(rig::close);

            eventually(() -> assertThatThrownBy(() -> connect(rig).close()).isInstanceOf(ConnectException.class));
            post(used, "/v1/perceive", 5, "hello");
            assertThat(new String(used.getInputStream().readAllBytes(), UTF_8))
                    .contains("200 OK", "Connection: close", "hello");
            Files.createFile(go);
            assertThat(slow.join().status()).isEqualTo(200);
            assertThat(unused.getInputStream().readAllBytes()).isEmpty();
            stop.join();
        }
    }

    @Test
    void aCallerThatLeftInTheMiddleOfAReplyDoesNotHoldUpTheStop() throws IOException {
        Rig rig = new Rig(Rig.module(Rig.command(), LONG, LONG, LONG));
        rig.ready();
        try (rig;
                Socket socket = connect(rig)) {
            post(socket, "/v1/workers/w/large", 17, "{\"size\":16000000}");
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }
        assertThat(rig.log).contains("[w] asked to shut down");
    }

    @Test
    void aDrainAllowsForAGateAndThenADecoder() throws IOException {
        Duration requestTimeout = Duration.ofSeconds(3);
        Rig rig = new Rig(text(requestTimeout));
        try (Socket socket = connect(rig)) {
            // A reply that is left unread stays in progress, so only the limit ends the drain.
            post(socket, "/v1/perceive", 12 << 20, "a".repeat(12 << 20));
            assertThat(socket.getInputStream().read()).isEqualTo('H');
            long start = System.nanoTime();
            rig.close();
            assertThat(Duration.ofNanos(System.nanoTime() - start))
                    .isGreaterThanOrEqualTo(requestTimeout.multipliedBy(2));
        }
    }

    @Test
    void anUploadThatStallsIsDropped() throws IOException {
        try (Rig rig = new Rig(text(Rig.SHORT));
                Socket socket = connect(rig)) {
            post(socket, "/v1/perceive", 100, "a");
            assertThat(socket.getInputStream().readAllBytes()).isEmpty();
        }
    }

    @Test
    void aWrongTokenIsSaidEvenToALargeUpload() throws IOException {
        try (Rig rig = new Rig(text(LONG), Rig.QUICK, "s3cret", Path.of("/"));
                Socket socket = connect(rig)) {
            post(socket, "/v1/perceive", 15 << 20, "a".repeat(15 << 20));
            assertThat(new String(readThrough(socket, '}'), UTF_8)).startsWith("HTTP/1.1 401");
        }
    }

    @Test
    void aSmallHeapAdmitsLessButNeverNothing() {
        Admission admission = new Admission(64 << 20);
        admission.enter(12 << 20);
        assertThatThrownBy(() -> admission.enter(1 << 20)).hasMessageContaining("more than 8 MiB");
        admission.leave(12 << 20);
        admission.enter(16 << 20);
    }
}
