package dev.cogwheel.diff;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a changelog. Each step of the path is a field name, a list index, or the identifier of a list item.
 * A create has no {@code from}, and a delete no {@code to}.
 */
public record Change(
        Type type,
        List<String> path,
        @Nullable JsonNode from,
        @Nullable JsonNode to) {
    public enum Type {
        CREATE,
        UPDATE,
        DELETE;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public String dottedPath() {
        return String.join(".", path);
    }
}
