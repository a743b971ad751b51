package dev.cogwheel.experiments.cogdocs;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Values of front matter, as loosely as people type them. A wrong shape is refused, never read as empty. */
final class Values {
    private Values() {}

    static boolean absent(JsonNode value) {
        return value.isMissingNode() || value.isNull();
    }

    /** Empty where there is none. */
    static String text(JsonNode value, String name) {
        if (value.isContainerNode()) {
            throw new UnreadableException(name + " must be text; put it in quotes");
        }
        return value.isBigDecimal() ? value.decimalValue().toPlainString() : value.asText("");
    }

    /** A single value is a list of one. */
    static List<String> texts(JsonNode value, String name) {
        return (value.isArray() ? value.valueStream() : Stream.of(value))
                .map(item -> text(item, "each entry of " + name))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    static List<String> ids(JsonNode value, String name) {
        return texts(value, name).stream().map(String::strip).distinct().toList();
    }

    static Set<Map.Entry<String, JsonNode>> entries(JsonNode value, String name) {
        if (!value.isObject() && !absent(value)) {
            throw new UnreadableException(name + " must be keys with values");
        }
        return value.properties();
    }

    static boolean flag(JsonNode value, String name) {
        return switch (Text.fold(text(value, name).strip())) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off", "" -> false;
            default -> throw new UnreadableException(name + " must be true or false");
        };
    }

    /** The form in which the names of axes, classes and types are compared. */
    static String word(String name) {
        return Text.fold(name.strip()).replace('-', '_');
    }
}
