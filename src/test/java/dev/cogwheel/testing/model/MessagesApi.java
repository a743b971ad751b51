package dev.cogwheel.testing.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.Headers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Anthropic's Messages API. */
final class MessagesApi implements Api {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_-]{1,128}");

    private final Map<String, List<JsonNode>> thinkingByCall = new ConcurrentHashMap<>();

    @Override
    public boolean hasKey(Headers headers, String key) {
        return key.equals(headers.getFirst("x-api-key"));
    }

    @Override
    public Asked read(Headers headers, JsonNode body) {
        Api.require(headers.containsKey("anthropic-version"), "anthropic-version: header is required");
        Api.require(body.path("model").isTextual(), "model: Field required");
        Api.require(body.path("max_tokens").asInt() > 0, "max_tokens: Field required");
        Api.require(!body.has("seed"), "seed: Extra inputs are not permitted");
        if (body.at("/thinking/type").asText().equals("enabled")) {
            int budget = body.at("/thinking/budget_tokens").asInt();
            Api.require(
                    budget >= 1024 && budget < body.path("max_tokens").asInt(),
                    "budget_tokens must be at least 1024, and less than max_tokens");
        }
        Map<String, String> tools = new LinkedHashMap<>();
        for (JsonNode tool : body.path("tools")) {
            Api.require(tool.path("input_schema").isObject(), "input_schema: Field required");
            Api.require(tools.put(name(tool), tool.path("description").asText()) == null, "tool names must be unique");
        }
        Api.require(!body.path("messages").isEmpty(), "messages: at least one message is required");
        List<String> results = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        Set<String> open = new HashSet<>();
        for (JsonNode message : body.path("messages")) {
            Api.require(message.path("role").asText().matches("user|assistant"), "unexpected role");
            for (JsonNode result : blocks(message, "tool_result")) {
                Api.require(open.remove(result.path("tool_use_id").asText()), "unexpected tool_use_id");
                results.add(result.path("content").asText());
            }
            Api.require(open.isEmpty(), "tool_use without tool_result in the next message");
            for (JsonNode text : blocks(message, "text")) {
                Api.require(!text.path("text").asText().isBlank(), "text content blocks must be non-empty");
            }
            List<JsonNode> thinking = blocks(message, ".*thinking");
            for (JsonNode use : blocks(message, "tool_use")) {
                String id = use.path("id").asText();
                Api.require(!id.isEmpty() && seen.add(id), "tool_use ids must be unique");
                Api.require(use.path("input").isObject(), name(use) + ": input should be a dictionary");
                Api.require(thinkingByCall.getOrDefault(id, thinking).equals(thinking), "thinking cannot be modified");
                open.add(id);
            }
        }
        Api.require(open.isEmpty(), "tool_use without tool_result in the next message");
        return new Asked(
                body.path("model").asText(),
                body.path("system").asText(),
                body.at("/messages/0/content").asText(),
                tools,
                results,
                body);
    }

    private static List<JsonNode> blocks(JsonNode message, String type) {
        return message.path("content")
                .valueStream()
                .filter(block -> block.path("type").asText().matches(type))
                .toList();
    }

    private static String name(JsonNode holder) {
        String name = holder.path("name").asText();
        Api.require(NAME.matcher(name).matches(), "name does not match " + NAME);
        return name;
    }

    @Override
    public void remember(JsonNode reply) {
        blocks(reply, "tool_use")
                .forEach(use -> thinkingByCall.put(use.path("id").asText(), blocks(reply, ".*thinking")));
    }

    @Override
    public ObjectNode text(String text) {
        return reply(JSON.createObjectNode().put("type", "text").put("text", text), "end_turn");
    }

    @Override
    public ObjectNode call(String id, String tool, String arguments) {
        ObjectNode use =
                JSON.createObjectNode().put("type", "tool_use").put("id", id).put("name", tool);
        use.set("input", Api.parse(arguments) instanceof ObjectNode input ? input : use.textNode(arguments));
        return reply(use, "tool_use");
    }

    private static ObjectNode reply(ObjectNode block, String stop) {
        ObjectNode reply = JSON.createObjectNode()
                .put("type", "message")
                .put("role", "assistant")
                .put("stop_reason", stop);
        reply.putArray("content").add(block);
        reply.putObject("usage").put("input_tokens", 7).put("output_tokens", 3);
        return reply;
    }

    @Override
    public ObjectNode error(int status, String message) {
        String type = switch (status) {
            case 401 -> "authentication_error";
            case 403 -> "permission_error";
            case 404 -> "not_found_error";
            case 429 -> "rate_limit_error";
            case 529 -> "overloaded_error";
            default -> status >= 500 ? "api_error" : "invalid_request_error";
        };
        ObjectNode reply = JSON.createObjectNode().put("type", "error");
        reply.putObject("error").put("type", type).put("message", message);
        return reply;
    }
}
