package dev.cogwheel.experiments.scoring;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.experiments.agent.Answer;
import java.util.List;
import java.util.stream.Stream;

/** Checks on the calls that a model made. */
final class ToolChecks {
    private ToolChecks() {}

    static Check expected(Setting setting) {
        List<String> tools = setting.texts();
        return answer -> tools.stream()
                .filter(tool -> !called(answer).contains(tool))
                .map(tool -> "expected_tools: missing '" + tool + "'; got " + called(answer));
    }

    static Check anyOf(Setting setting) {
        List<String> tools = setting.texts();
        return answer -> Check.unless(
                called(answer).stream().anyMatch(tools::contains),
                "expected_tools_any_of: none of " + tools + " appeared; got " + called(answer));
    }

    static Check forbidden(Setting setting) {
        List<String> tools = setting.texts();
        return answer -> tools.stream()
                .filter(called(answer)::contains)
                .map(tool -> "forbidden_tools: '" + tool + "' was called");
    }

    static Check first(Setting setting) {
        List<String> tools = setting.texts();
        return answer -> {
            var first = called(answer).stream().findFirst();
            return Check.unless(
                    first.filter(tools::contains).isPresent(),
                    "first_tool_one_of: first call was "
                            + first.map(tool -> "'" + tool + "'").orElse("None") + "; expected one of " + tools);
        };
    }

    static Check arguments(Setting setting) {
        JsonNode tools = setting.value();
        if (!tools.isObject()) {
            throw setting.invalid("must be an object, such as {clock: {zone: UTC}}");
        }
        for (var tool : tools.properties()) {
            if (!tool.getValue().isObject()) {
                throw setting.child(tool.getKey()).invalid("must be an object of arguments, such as {zone: UTC}");
            }
        }
        return answer -> tools.propertyStream().flatMap(tool -> lacking(answer, tool.getKey(), tool.getValue()));
    }

    private static Stream<String> lacking(Answer answer, String tool, JsonNode wanted) {
        List<String> calls = answer.toolCalls().stream()
                .filter(call -> call.name().equals(tool))
                .map(Answer.ToolCall::arguments)
                .toList();
        if (calls.isEmpty()) {
            return Stream.of("expected_tool_arguments: '" + tool + "' was not called; got " + called(answer));
        }
        return Check.unless(
                calls.stream().flatMap(call -> Json.read(call).stream()).anyMatch(given -> includes(given, wanted)),
                "expected_tool_arguments: no call of '" + tool + "' had " + wanted + "; got "
                        + calls.stream()
                                .map(call -> Json.read(call).isPresent() ? call : "invalid JSON " + call)
                                .toList());
    }

    private static boolean includes(JsonNode given, JsonNode wanted) {
        return given.isObject()
                && wanted.propertyStream().allMatch(each -> Json.same(each.getValue(), given.path(each.getKey())));
    }

    private static List<String> called(Answer answer) {
        return answer.toolCalls().stream().map(Answer.ToolCall::name).toList();
    }
}
