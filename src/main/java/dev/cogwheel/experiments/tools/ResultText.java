package dev.cogwheel.experiments.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;

/** A tool's result as the text that a model is given. */
final class ResultText {
    private static final int MAX_BYTES = 64 << 10;
    private static final String NOTICE = "\n[cut at 64 KiB]";

    private ResultText() {}

    static String of(JsonNode result) {
        JsonNode content = result.path("content");
        return content.isEmpty() && result.hasNonNull("structuredContent")
                ? result.path("structuredContent").toString()
                : content.valueStream().map(ResultText::part).collect(joining("\n"));
    }

    private static String part(JsonNode part) {
        JsonNode body = part.has("resource") ? part.path("resource") : part;
        if (body.has("text")) {
            return body.path("text").asText();
        }
        return "[" + body.path("uri").asText(body.path("mimeType").asText("content") + ", not shown") + "]";
    }

    static String cut(String text) {
        if (text.getBytes(UTF_8).length <= MAX_BYTES) {
            return text;
        }
        // An encoder stops before a character that does not fit.
        CharBuffer characters = CharBuffer.wrap(text);
        UTF_8.newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .encode(characters, ByteBuffer.allocate(MAX_BYTES - NOTICE.length()), true);
        return text.substring(0, characters.position()) + NOTICE;
    }
}
