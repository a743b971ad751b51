package dev.cogwheel.experiments.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.experiments.agent.Answer.Ending;
import dev.cogwheel.experiments.tools.Toolbox;
import dev.cogwheel.net.Call;
import dev.cogwheel.queue.Outcome;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The Messages API. */
record Anthropic(ModelTarget target) implements Dialect {
    static final URI HOME = URI.create("https://api.anthropic.com");

    private static final int LEAST_BUDGET = 1024;
    private static final int MOST_BUDGET = 8192;
    private static final List<String> USAGE =
            List.of("input_tokens", "cache_creation_input_tokens", "cache_read_input_tokens", "output_tokens");

    @Override
    public String path(URI base) {
        return base.getRawPath().matches(".*/v1/*") ? "/messages" : "/v1/messages";
    }

    @Override
    public Call sign(Call call, Optional<String> key) {
        return key.map(value -> call.with("x-api-key", value)).orElse(call).with("anthropic-version", "2023-06-01");
    }

    @Override
    public int longestToolName() {
        return 128;
    }

    @Override
    public ObjectNode request(Question question, List<Toolbox.Tool> tools) {
        ObjectNode request = Json.object().put("model", question.model()).put("max_tokens", question.maxTokens());
        if (target.temperature() != null) {
            request.put("temperature", target.temperature());
        }
        if (target.thinking() != null) {
            ObjectNode thinking = request.putObject("thinking").put("type", target.thinking() ? "enabled" : "disabled");
            if (target.thinking()) {
                // The budget counts towards max_tokens and must be below it, so it comes on top of the task's limit.
                int budget = Math.clamp(question.maxTokens(), LEAST_BUDGET, MOST_BUDGET);
                thinking.put("budget_tokens", budget);
                request.put("max_tokens", question.maxTokens() + budget);
            }
        }
        if (!question.systemPrompt().isEmpty()) {
            request.put("system", question.systemPrompt());
        }
        request.putArray("messages").addObject().put("role", "user").put("content", question.prompt());
        for (Toolbox.Tool tool : tools) {
            request.withArrayProperty("tools")
                    .addObject()
                    .put("name", tool.name())
                    .put("description", tool.description())
                    .set("input_schema", tool.inputSchema());
        }
        return request;
    }

    @Override
    public boolean recognizes(JsonNode body) {
        return body.hasNonNull("content") || body.hasNonNull("stop_reason");
    }

    @Override
    public Turn read(JsonNode body, CallIds ids) {
        ObjectNode replay = Json.object().put("role", "assistant");
        ArrayNode blocks = replay.putArray("content");
        List<Turn.Use> calls = new ArrayList<>();
        for (JsonNode block : body.path("content")) {
            String type = Json.text(block, "type");
            if (type.equals("tool_use")) {
                Turn.Use use =
                        Turn.Use.of(ids.claim(Json.text(block, "id")), Json.text(block, "name"), block.path("input"));
                calls.add(use);
                blocks.addObject()
                        .put("type", type)
                        .put("id", use.id())
                        .put("name", Offer.legal(use.name(), longestToolName()))
                        .set("input", use.replayedArguments());
            } else if (!type.equals("text") || !Json.text(block, "text").isBlank()) {
                // Thinking is signed, and goes back untouched. Blank text is sent by the API but not accepted.
                blocks.add(block);
            }
        }
        Ending ending = switch (Json.text(body, "stop_reason")) {
            case "max_tokens", "model_context_window_exceeded" -> Ending.TRUNCATED;
            case "refusal" -> Ending.REFUSED;
            default -> Ending.COMPLETE;
        };
        long tokens = USAGE.stream()
                .mapToLong(field -> Json.count(body.path("usage"), field))
                .sum();
        return new Turn(Prose.of(body.path("content"), ""), calls, ending, tokens, replay);
    }

    @Override
    public void extend(ArrayNode messages, List<Outcome> outcomes) {
        ArrayNode blocks = messages.addObject().put("role", "user").putArray("content");
        for (Outcome outcome : outcomes) {
            // An error with no content is refused.
            blocks.addObject()
                    .put("type", "tool_result")
                    .put("tool_use_id", outcome.id())
                    .put("content", outcome.error() && outcome.text().isBlank() ? "The tool failed." : outcome.text())
                    .put("is_error", outcome.error());
        }
    }
}
