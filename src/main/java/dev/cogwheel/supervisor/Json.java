package dev.cogwheel.supervisor;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** JSON as workers and callers write it. */
final class Json {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            // Python writes NaN and Infinity bare.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private Json() {}

    static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** The object that the bytes hold, or null if they hold anything else. */
    static @Nullable ObjectNode parse(byte[] bytes) {
        try {
            return MAPPER.readTree(bytes) instanceof ObjectNode object ? object : null;
        } catch (IOException _) {
            return null;
        }
    }

    static byte[] line(JsonNode value) {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try {
            MAPPER.writeValue(line, value);
        } catch (IOException _) {
            throw new Refusal(400, "the JSON is nested too deeply");
        }
        line.write('\n');
        return line.toByteArray();
    }

    /** The value in a form that a header can carry. */
    static String ascii(JsonNode value) {
        try {
            return MAPPER.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A constant as Kubernetes spells it: {@code Healthy}. */
    static String title(Enum<?> constant) {
        return constant.name().charAt(0) + Text.fold(constant.name().substring(1));
    }
}
