package dev.cogwheel.supervisor;

import static dev.cogwheel.supervisor.Rig.LONG;
import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WireTest {
    private static Rig rig;
    private static Client client;

    @BeforeAll
    static void start() {
        rig = new Rig(Rig.module(Rig.command(), LONG, LONG, LONG));
        client = rig.ready();
    }

    @AfterAll
    static void stop() {
        rig.close();
    }

    @Test
    void sendsNoNullField() {
        JsonNode sent = client.post("/v1/workers/w/inspect", "{\"a\": null, \"b\": \"é\"}")
                .json()
                .path("request");
        assertThat(sent.fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("id", "type", "ts", "module", "op", "data");
        assertThat(sent.path("data").toString()).isEqualTo("{\"b\":\"é\"}");
    }

    @Test
    void passesOnAWorkersError() {
        Client.Reply reply = client.post("/v1/workers/w/hum", "");
        assertThat(reply.status()).isEqualTo(502);
        assertThat(reply.text()).contains("no such op", "LookupError", "\"recoverable\":true");
    }

    @Test
    void logsAndSkipsStrayText() {
        assertThat(client.post("/v1/workers/w/babble", "").status()).isEqualTo(200);
        assertThat(rig.log).contains("[w] skipped on stdout: starting up", "[w] skipped on stdout: Loading weights...");
    }

    @Test
    void aLineOverTheLimitFailsOnlyItsRequest() {
        var tooLong = client.begin("/v1/workers/w/large", "{\"size\": " + Wire.MAX_LINE + "}");
        var fits = client.begin("/v1/workers/w/large", "{\"size\": " + (Wire.MAX_LINE - 100) + "}");
        assertThat(tooLong.join().text()).contains("more than 16 MiB");
        assertThat(fits.join().text().length()).isGreaterThan(Wire.MAX_LINE - 100);
        assertThat(client.post("/v1/workers/w/echo", " ".repeat(17 << 20)).status())
                .isEqualTo(413);
    }

    @Test
    void aStreamOutlastsAnEarlyDone() {
        assertThat(client.post("/v1/workers/w/stream", "").text().lines()).hasSize(3);
        assertThat(client.post("/v1/workers/w/chunks", "").text().lines()).hasSize(3);
        assertThat(client.post("/v1/workers/w/stream", "{\"chunks\": 0}"))
                .isEqualTo(new Client.Reply(200, "application/x-ndjson", ""));
        assertThat(client.post("/v1/workers/w/stream", "{\"fail\": true}")
                        .text()
                        .lines()
                        .toList()
                        .getLast())
                .contains("\"type\":\"error\"", "the stream broke");
    }

    @Test
    void chunksArriveBeforeTheStreamEnds(@TempDir Path folder) throws IOException {
        Path go = folder.resolve("go");
        try (Stream<String> body = client.send(
                        client.posting("/v1/workers/w/stream", "{\"until\": \"" + go + "\"}"),
                        HttpResponse.BodyHandlers.ofLines())
                .join()
                .body()) {
            var lines = body.iterator();
            assertThat(lines.next()).contains("\"chunk\":0");
            Files.createFile(go);
            assertThat(lines).toIterable().hasSize(2);
        }
    }

    @Test
    void aFullBacklogIsRefusedAndEachCallerGetsItsOwnAnswer(@TempDir Path folder) throws IOException {
        Path go = folder.resolve("go");
        List<CompletableFuture<Client.Reply>> replies = new ArrayList<>();
        replies.add(client.begin("/v1/workers/w/wait", "{\"until\": \"" + go + "\"}"));
        awaitBacklog(1);
        for (int n = 1; n < Wire.MAX_BACKLOG; n++) {
            replies.add(client.begin("/v1/workers/w/echo", "{\"n\": " + n + "}"));
        }
        awaitBacklog(Wire.MAX_BACKLOG);
        int status = client.post("/v1/workers/w/echo", "").status();
        Files.createFile(go);
        assertThat(status).isEqualTo(429);
        for (int n = 0; n < replies.size(); n++) {
            assertThat(replies.get(n).join().json().path("n").asInt()).isEqualTo(n);
        }
    }

    private static void awaitBacklog(int size) {
        eventually(() ->
                assertThat(client.get("/metrics").text()).contains("worker_backlog{worker=\"w\"} " + size + "\n"));
    }

    @Test
    void refusesWhatItCannotServe() {
        assertThat(client.post("/v1/workers/w/echo", "[]").status()).isEqualTo(400);
        assertThat(client.post("/v1/workers/x/echo", "").status()).isEqualTo(404);
        assertThat(client.post("/v1/restart", "").status()).isEqualTo(400);
        assertThat(client.get("/v1/act").status()).isEqualTo(405);
        assertThat(client.send(client.request("/v1/state").header("Origin", "null"))
                        .join()
                        .status())
                .isEqualTo(403);
    }

    /** Has the worker print the text ahead of its reply. Single quotes stand for double ones. */
    private static Client.Reply say(String text) {
        return client.post(
                "/v1/workers/w/say",
                Json.object().put("text", text.replace('\'', '"')).toString());
    }

    @Test
    void strayTextWithNoLineFeedDoesNotSwallowTheReply() {
        assertThat(say("\r 50%\r100%").status()).isEqualTo(200);
        eventually(() -> assertThat(rig.log).contains("[w] skipped on stdout: 50% 100%"));
    }

    @Test
    void aRequestThatTheWorkerCannotParseFailsAtOnce() {
        Client.Reply reply = say("{'id':'__parse_error__','type':'error','error':'bad','error_type':'ParseError'}\n");
        assertThat(reply.status()).isEqualTo(502);
        assertThat(reply.text()).contains("ParseError");
    }

    @Test
    void anErrorThatIsAnObjectKeepsItsWords() {
        assertThat(say("{'id':'$ID','type':'error','error':{'message':'no voice'}}\n")
                        .text())
                .contains("no voice");
    }

    @Test
    void chunksAreRelayedAsStrictJson() {
        assertThat(say("{'id':'$ID','type':'event','chunk':0,'rtf':NaN}\r\n").text())
                .contains("\"rtf\":\"NaN\"}\n");
    }
}
