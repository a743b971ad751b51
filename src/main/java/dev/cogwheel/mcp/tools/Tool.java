package dev.cogwheel.mcp.tools;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.text.Text;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

record Tool(
        String name,
        String title,
        Effect effect,
        String description,
        List<Parameter> parameters,
        Function<ToolCall, ObjectNode> action) {

    enum Effect {
        READS,
        READS_GITHUB,
        /** Replaces a setting, and changes nothing more when it is repeated. */
        SETS,
        /** Has models and their tools called, each time anew, and may cancel a run. */
        SPENDS
    }

    boolean readOnly() {
        return effect == Effect.READS || effect == Effect.READS_GITHUB;
    }

    McpSchema.Tool definition() {
        Map<String, Object> properties = new LinkedHashMap<>();
        parameters.forEach(parameter -> properties.put(parameter.name(), parameter.schema()));
        List<String> required = parameters.stream()
                .filter(Parameter::required)
                .map(Parameter::name)
                .toList();
        return McpSchema.Tool.builder(
                        name,
                        Map.of(
                                "type",
                                "object",
                                "properties",
                                properties,
                                "required",
                                required,
                                "additionalProperties",
                                false))
                .title(title)
                .description(description + (readOnly() ? " Changes nothing." : ""))
                .annotations(McpSchema.ToolAnnotations.builder()
                        .readOnlyHint(readOnly())
                        .destructiveHint(!readOnly())
                        .idempotentHint(effect != Effect.SPENDS)
                        .openWorldHint(effect == Effect.READS_GITHUB || effect == Effect.SPENDS)
                        .build())
                .build();
    }

    ObjectNode call(Caller caller, JsonNode arguments) {
        arguments.forEachEntry((given, _) -> {
            if (parameters.stream().noneMatch(parameter -> parameter.name().equals(given))) {
                throw new IllegalArgumentException(Text.cut(given, 63) + " is unknown; the arguments are "
                        + parameters.stream().map(Parameter::name).collect(joining(", ")));
            }
        });
        parameters.forEach(parameter -> parameter.check(arguments.path(parameter.name())));
        return action.apply(new ToolCall(caller, arguments));
    }
}
