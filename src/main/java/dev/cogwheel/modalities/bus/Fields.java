package dev.cogwheel.modalities.bus;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Modality;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads what callers and supervisors send. An empty text stands for a field that was left out. */
public final class Fields {
    private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._:@-]{0,127}");

    private Fields() {}

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    public static ObjectNode parse(byte[] json) {
        try {
            return parse(Text.decode(json));
        } catch (UnreadableException e) {
            throw new BusRefusal(400, "the body cannot be read: " + e.getMessage());
        }
    }

    static ObjectNode parse(String json) {
        try {
            List<JsonNode> values = Documents.readJson(json);
            if (values.size() == 1 && values.getFirst() instanceof ObjectNode object) {
                return object;
            }
        } catch (UnreadableException e) {
            throw new BusRefusal(400, "send one JSON object: " + Text.cut(String.valueOf(e.getMessage()), 200));
        }
        throw new BusRefusal(400, "send one JSON object");
    }

    /** An empty object where the text holds none. */
    static ObjectNode lenient(String json) {
        try {
            return parse(json);
        } catch (BusRefusal _) {
            return object();
        }
    }

    /** Copies those of the fields that are there and are plain values, with long texts cut. */
    static void copy(JsonNode from, ObjectNode to, String... fields) {
        for (String field : fields) {
            JsonNode value = from.path(field);
            if (value.isTextual()) {
                to.put(field, Text.cut(value.asText(), 200));
            } else if (value.isNumber() || value.isBoolean()) {
                to.set(field, value);
            }
        }
    }

    static void only(JsonNode object, List<String> known) {
        object.fieldNames().forEachRemaining(field -> {
            if (!known.contains(field)) {
                throw new BusRefusal(400, Text.cut(field, 63) + " is not known here; use " + String.join(", ", known));
            }
        });
    }

    static String text(JsonNode object, String field) {
        if (object.hasNonNull(field) && !object.path(field).isTextual()) {
            throw new BusRefusal(400, field + " must be text");
        }
        return object.path(field).asText("");
    }

    static String optionalId(JsonNode object, String field) {
        String id = text(object, field);
        return id.isEmpty() ? id : id(field, id);
    }

    static String id(String field, String id) {
        if (!ID.matcher(id).matches()) {
            throw new BusRefusal(
                    400, field + " must be 1 to 128 letters, digits and ._:@-, and start with a letter or digit");
        }
        return id;
    }

    static Modality modality(String field, String name) {
        return Stream.of(Modality.values())
                .filter(modality -> modality.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new BusRefusal(400, field + " must be text, voice, vision or spatial"));
    }

    static long count(JsonNode query, String field, long otherwise) {
        String digits = text(query, field);
        if (!digits.matches("[0-9]{0,18}")) {
            throw new BusRefusal(400, field + " must be a whole number, 0 or more");
        }
        return digits.isEmpty() ? otherwise : Long.parseLong(digits);
    }

    static String name(Enum<?> constant) {
        return Text.fold(constant.name());
    }
}
