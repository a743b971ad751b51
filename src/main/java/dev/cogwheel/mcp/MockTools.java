package dev.cogwheel.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The test server's three tools. */
final class MockTools {
    private record Parameter(String name, String type, boolean required, String description) {}

    private record Tool(
            String name, String description, List<Parameter> parameters, Function<JsonNode, String> action) {}

    private static final List<Tool> TOOLS = List.of(
            new Tool(
                    "echo",
                    "Returns a message unchanged.",
                    List.of(new Parameter("message", "string", true, "The text to return.")),
                    arguments -> arguments.path("message").asText()),
            new Tool(
                    "add_numbers",
                    "Returns the sum of two numbers.",
                    List.of(
                            new Parameter("a", "number", true, "One term of the sum."),
                            new Parameter("b", "number", true, "The other term.")),
                    MockTools::add),
            new Tool(
                    "get_time",
                    "Returns the current date and time.",
                    List.of(new Parameter("timezone", "string", false, "A zone such as Europe/Oslo. Default: UTC.")),
                    MockTools::time));

    private MockTools() {}

    static ObjectNode list() {
        ObjectNode result = JsonNodeFactory.instance.objectNode();
        ArrayNode tools = result.putArray("tools");
        for (Tool tool : TOOLS) {
            ObjectNode schema = tools.addObject()
                    .put("name", tool.name())
                    .put("description", tool.description())
                    .putObject("inputSchema")
                    .put("type", "object");
            for (Parameter parameter : tool.parameters()) {
                schema.withObjectProperty("properties")
                        .putObject(parameter.name())
                        .put("type", parameter.type())
                        .put("description", parameter.description());
                if (parameter.required()) {
                    schema.withArrayProperty("required").add(parameter.name());
                }
            }
        }
        return result;
    }

    /** Empty if there is no such tool. Bad arguments are the tool's own error, which a model can read and mend. */
    static Optional<ObjectNode> call(String name, JsonNode arguments) {
        return TOOLS.stream()
                .filter(tool -> tool.name().equals(name))
                .findFirst()
                .map(tool -> {
                    try {
                        tool.parameters().forEach(parameter -> check(parameter, arguments));
                        return result(tool.action().apply(arguments), false);
                    } catch (IllegalArgumentException e) {
                        return result(String.valueOf(e.getMessage()), true);
                    }
                });
    }

    private static void check(Parameter parameter, JsonNode arguments) {
        JsonNode value = arguments.path(parameter.name());
        boolean fits = parameter.type().equals("number")
                ? value.isNumber() && Double.isFinite(value.asDouble())
                : value.isTextual();
        if (!fits && (parameter.required() || arguments.hasNonNull(parameter.name()))) {
            throw new IllegalArgumentException(parameter.name() + " must be a " + parameter.type());
        }
    }

    private static ObjectNode result(String text, boolean error) {
        ObjectNode result = JsonNodeFactory.instance.objectNode();
        result.putArray("content").addObject().put("type", "text").put("text", text);
        return result.put("isError", error);
    }

    private static String add(JsonNode arguments) {
        BigDecimal sum =
                arguments.path("a").decimalValue().add(arguments.path("b").decimalValue());
        return sum.stripTrailingZeros().toPlainString();
    }

    private static String time(JsonNode arguments) {
        String zone = arguments.path("timezone").asText("");
        try {
            return ZonedDateTime.now(ZoneId.of(zone.isEmpty() ? "UTC" : zone))
                    .truncatedTo(ChronoUnit.SECONDS)
                    .format(DateTimeFormatter.ISO_OFFSET_DATE_TIME);
        } catch (DateTimeException _) {
            throw new IllegalArgumentException("timezone must be an IANA name, such as Europe/Oslo");
        }
    }
}
