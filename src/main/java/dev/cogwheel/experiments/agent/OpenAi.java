package dev.cogwheel.experiments.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.api.ModelTarget.TokenLimitField;
import dev.cogwheel.experiments.agent.Answer.Ending;
import dev.cogwheel.experiments.tools.Toolbox;
import dev.cogwheel.net.Call;
import dev.cogwheel.queue.Outcome;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chat completions, as OpenAI and the servers that imitate it speak them.
 *
 * @param atHome whether the endpoint is OpenAI's own, which refuses what the others need
 */
record OpenAi(ModelTarget target, boolean atHome) implements Dialect {
    static final URI HOME = URI.create("https://api.openai.com/v1");

    private static final List<String> REPLAYED =
            List.of("content", "reasoning_content", "reasoning", "reasoning_details");

    @Override
    public String path(URI base) {
        return "/chat/completions";
    }

    @Override
    public Call sign(Call call, Optional<String> key) {
        return key.map(value -> call.with("authorization", "Bearer " + value)).orElse(call);
    }

    @Override
    public int longestToolName() {
        return 64;
    }

    @Override
    public ObjectNode request(Question question, List<Toolbox.Tool> tools) {
        ObjectNode request = Json.object().put("model", question.model());
        boolean newName = target.tokenLimitField() == null
                ? atHome
                : target.tokenLimitField() == TokenLimitField.MAX_COMPLETION_TOKENS;
        request.put(newName ? "max_completion_tokens" : "max_tokens", question.maxTokens());
        if (target.temperature() != null) {
            request.put("temperature", target.temperature());
        }
        if (target.seed() != null) {
            request.put("seed", target.seed());
        }
        if (target.thinking() != null) {
            if (atHome) {
                request.put("reasoning_effort", target.thinking() ? "medium" : "none");
            } else {
                request.putObject("chat_template_kwargs").put("enable_thinking", target.thinking());
            }
        }
        ArrayNode messages = request.putArray("messages");
        if (!question.systemPrompt().isEmpty()) {
            messages.addObject().put("role", "system").put("content", question.systemPrompt());
        }
        messages.addObject().put("role", "user").put("content", question.prompt());
        for (Toolbox.Tool tool : tools) {
            request.withArrayProperty("tools")
                    .addObject()
                    .put("type", "function")
                    .putObject("function")
                    .put("name", tool.name())
                    .put("description", tool.description())
                    .set("parameters", tool.inputSchema());
        }
        return request;
    }

    @Override
    public boolean recognizes(JsonNode body) {
        return body.at("/choices/0/message").isObject()
                || body.at("/choices/0/finish_reason").asText().equals("content_filter");
    }

    @Override
    public Turn read(JsonNode body, CallIds ids) {
        JsonNode choice = body.path("choices").path(0);
        JsonNode message = choice.path("message");
        ObjectNode replay = Json.object().put("role", "assistant");
        REPLAYED.stream().filter(message::hasNonNull).forEach(field -> replay.set(field, message.get(field)));
        if (!replay.has("content")) {
            replay.putNull("content");
        }
        // The calls decide whether the loop goes on, since finish_reason can be "stop" beside them.
        List<Turn.Use> calls = new ArrayList<>();
        for (JsonNode call : message.path("tool_calls")) {
            JsonNode function = call.path("function");
            Turn.Use use = Turn.Use.of(
                    ids.claim(Json.text(call, "id")), Json.text(function, "name"), function.path("arguments"));
            calls.add(use);
            ObjectNode again = replay.withArrayProperty("tool_calls")
                    .addObject()
                    .put("id", use.id())
                    .put("type", "function");
            again.putObject("function")
                    .put("name", Offer.legal(use.name(), longestToolName()))
                    .put("arguments", use.replayedArguments().toString());
            // Gemini signs its reasoning here.
            if (call.hasNonNull("extra_content")) {
                again.set("extra_content", call.get("extra_content"));
            }
        }
        Prose prose = Prose.of(message.path("content"), reasoning(message));
        String refusal = refusal(message);
        Ending ending = switch (Json.text(choice, "finish_reason")) {
            case "length" -> Ending.TRUNCATED;
            case "content_filter" -> Ending.REFUSED;
            default -> refusal.isEmpty() ? Ending.COMPLETE : Ending.REFUSED;
        };
        JsonNode usage = body.path("usage");
        long tokens = Math.max(
                Json.count(usage, "total_tokens"),
                Json.count(usage, "prompt_tokens") + Json.count(usage, "completion_tokens"));
        return new Turn(
                prose.content().isEmpty() ? new Prose(refusal, prose.reasoning()) : prose,
                calls,
                ending,
                tokens,
                replay);
    }

    private static String refusal(JsonNode message) {
        StringBuilder refusal = new StringBuilder(Json.text(message, "refusal"));
        message.path("content").forEach(block -> refusal.append(Json.text(block, "refusal")));
        return refusal.toString();
    }

    /** A server that fills several of these fields says the same in each. */
    private static String reasoning(JsonNode message) {
        StringBuilder details = new StringBuilder();
        for (JsonNode detail : message.path("reasoning_details")) {
            details.append(Json.text(detail, "text")).append(Json.text(detail, "summary"));
        }
        return Stream.of(Json.text(message, "reasoning_content"), Json.text(message, "reasoning"), details.toString())
                .filter(text -> !text.isBlank())
                .findFirst()
                .orElse("");
    }

    @Override
    public void extend(ArrayNode messages, List<Outcome> outcomes) {
        for (Outcome outcome : outcomes) {
            messages.addObject()
                    .put("role", "tool")
                    .put("tool_call_id", outcome.id())
                    .put("content", outcome.text());
        }
    }
}
