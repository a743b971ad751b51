package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

class WireFuzzTest {
    /** As low as the excerpts of a long line allow, so that the fuzzer reaches it. */
    private static final int LINE_LIMIT = 1024;

    /** Whatever a worker prints, each caller gets JSON or a refusal, and the next request its own answer. */
    @FuzzTest
    void stdout(byte[] input) throws InterruptedException {
        List<String> log = new ArrayList<>();
        Wire wire = new Wire("w", Duration.ZERO, log::add, () -> {});
        List<Call> calls = List.of(wire.request("echo", Json.object()), wire.request("stream", Json.object()));

        new Lines(LINE_LIMIT, wire::receive).read(new ByteArrayInputStream(input));

        for (Call call : calls) {
            drain(call);
        }
        assertThat(log).allSatisfy(line -> assertThat(line).doesNotContain("\n", "\r", "\u001b"));
        long id = wire.command("health") + 1;
        Call next = wire.request("echo", Json.object());
        wire.receive(("{\"id\": \"w-" + id + "\", \"type\": \"response\", \"result\": 7}").getBytes(UTF_8), true);
        assertThat(next.next()).isEqualTo(new Answer.Result(JsonNodeFactory.instance.numberNode(7)));
    }

    private static void drain(Call call) throws InterruptedException {
        try {
            while (call.next() instanceof Answer.Chunk(byte[] line)) {
                String text = new String(line, UTF_8);
                assertThat(text).endsWith("\n").containsOnlyOnce("\n");
                assertThat(Json.parse(line)).isNotNull();
            }
        } catch (Refusal refusal) {
            assertThat(refusal.status()).isIn(502, 504);
        }
    }
}
