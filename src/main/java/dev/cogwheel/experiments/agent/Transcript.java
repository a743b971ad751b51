package dev.cogwheel.experiments.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.experiments.agent.Answer.Ending;
import dev.cogwheel.experiments.agent.Answer.ToolCall;
import dev.cogwheel.experiments.tools.Toolbox;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Gathers an {@link Answer}, and keeps it small enough to store. Sizes are bytes of UTF-8. */
final class Transcript {
    private static final int MAX_CONTENT = 256 << 10;
    private static final int MAX_REASONING = 16 << 10;
    private static final int MAX_RESULT = 16 << 10;
    private static final int MAX_ARGUMENTS = 64 << 10;
    private static final int MAX_NAME = 256;
    private static final String ELLIPSIS = "…";
    private static final int ELLIPSIS_SIZE = size(ELLIPSIS);

    private final List<ToolCall> calls = new ArrayList<>();
    private String content = "";
    private String reasoning = "";
    private Duration latency = Duration.ZERO;
    private long tokens;

    // Arguments are scored and results are not, so long results must not crowd them out.
    private int roomForCalls = 320 << 10;
    private int roomForResults = 384 << 10;

    void add(Turn turn, Duration took) {
        content = cut(turn.prose().content(), MAX_CONTENT);
        reasoning = cut((reasoning + "\n" + turn.prose().reasoning()).strip(), MAX_REASONING);
        tokens += turn.tokens();
        latency = latency.plus(took);
    }

    void add(String name, Turn.Use use, Toolbox.Result result, Duration took) {
        ToolCall call = new ToolCall(
                cut(name, MAX_NAME),
                cut(use.arguments(), Math.min(MAX_ARGUMENTS, roomForCalls)),
                cut(result.text(), Math.min(MAX_RESULT, roomForResults)),
                result.error());
        calls.add(call);
        roomForCalls -= size(call.name()) + size(call.arguments());
        roomForResults -= size(call.result());
        latency = latency.plus(took);
    }

    Answer end(Ending ending) {
        return new Answer(content, reasoning, List.copyOf(calls), ending, latency.toMillis(), tokens);
    }

    private static String cut(String text, int limit) {
        if (size(text) <= Math.max(limit, ELLIPSIS_SIZE)) {
            return text;
        }
        byte[] bytes = text.getBytes(UTF_8);
        int end = Math.max(0, limit - ELLIPSIS_SIZE);
        // Back to the first byte of a character.
        while ((bytes[end] & 0xc0) == 0x80) {
            end--;
        }
        return new String(bytes, 0, end, UTF_8) + ELLIPSIS;
    }

    private static int size(String text) {
        return text.getBytes(UTF_8).length;
    }
}
