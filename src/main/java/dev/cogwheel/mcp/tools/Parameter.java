package dev.cogwheel.mcp.tools;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.regex.Pattern;

/** One argument of a tool. Its schema and its check come from the same place. */
record Parameter(String name, Type type, boolean required, String description) {

    static final Parameter NAMESPACE = optional("namespace", Type.NAME, "The Kubernetes namespace. Default: your own.");

    enum Type {
        TEXT("string", "text"),
        NAME("string", "a Kubernetes name: at most 253 lower-case letters, digits, hyphens and dots"),
        SWITCH("boolean", "true or false"),
        COUNT("integer", "a whole number, 0 or more"),
        PAIRS("object", "an object whose values are text");

        private final String json;
        private final String expectation;

        Type(String json, String expectation) {
            this.json = json;
            this.expectation = expectation;
        }
    }

    /** A name becomes part of a path at the API server. */
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9.-]{0,252}");

    static Parameter required(String name, Type type, String description) {
        return new Parameter(name, type, true, description);
    }

    static Parameter optional(String name, Type type, String description) {
        return new Parameter(name, type, false, description);
    }

    Map<String, Object> schema() {
        return type == Type.PAIRS
                ? Map.of(
                        "type", type.json, "description", description, "additionalProperties", Map.of("type", "string"))
                : Map.of("type", type.json, "description", description);
    }

    /** Models fill what they mean to leave out with null or empty text. */
    static boolean absent(JsonNode value) {
        return value.isMissingNode()
                || value.isNull()
                || (value.isTextual() && value.asText().isBlank());
    }

    void check(JsonNode value) {
        if (absent(value)) {
            if (required) {
                throw new IllegalArgumentException(name + " is required. " + description);
            }
        } else if (!fits(value)) {
            throw new IllegalArgumentException(name + " must be " + type.expectation);
        }
    }

    private boolean fits(JsonNode value) {
        return switch (type) {
            case TEXT -> value.isTextual();
            case NAME -> value.isTextual() && NAME.matcher(value.asText()).matches();
            case SWITCH -> value.isBoolean();
            case COUNT -> value.canConvertToExactIntegral() && value.canConvertToInt() && value.asInt() >= 0;
            case PAIRS -> value.isObject() && value.valueStream().allMatch(JsonNode::isTextual);
        };
    }
}
