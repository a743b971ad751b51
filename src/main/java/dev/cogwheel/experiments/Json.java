package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.cogwheel.text.GoJson;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;

/** The stored and sent form of this package's records. It is canonical, because it is hashed. */
final class Json {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    private Json() {}

    static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    static String write(Object value) {
        return GoJson.compact(tree(value));
    }

    static String digest(Object value) {
        return Text.sha256(write(value));
    }

    static <T> T read(String text, Class<T> type) {
        try {
            return requireNonNull(MAPPER.readValue(text, type));
        } catch (JsonProcessingException _) {
            throw new UnreadableException("a " + type.getSimpleName() + " is malformed");
        }
    }

    static <T> T convert(JsonNode tree, Class<T> type) {
        return MAPPER.convertValue(tree, type);
    }
}
