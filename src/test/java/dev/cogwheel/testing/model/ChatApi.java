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

/** OpenAI's chat completions. */
final class ChatApi implements Api {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_-]{1,64}");
    private static final List<String> REASONING = List.of("reasoning_content", "reasoning", "reasoning_details");

    private final Map<String, JsonNode> messageByCall = new ConcurrentHashMap<>();

    @Override
    public boolean hasKey(Headers headers, String key) {
        return ("Bearer " + key).equals(headers.getFirst("authorization"));
    }

    @Override
    public Asked read(Headers headers, JsonNode body) {
        Api.require(body.path("model").isTextual(), "you must provide a model parameter");
        Api.require(!body.has("max_tokens") || !body.has("max_completion_tokens"), "give only one token limit");
        Api.require(!body.has("tools") || !body.get("tools").isEmpty(), "tools: empty array");
        Map<String, String> tools = new LinkedHashMap<>();
        for (JsonNode tool : body.path("tools")) {
            tools.put(name(tool), tool.at("/function/description").asText());
        }
        String system = "";
        String prompt = null;
        List<String> results = new ArrayList<>();
        Set<String> open = new HashSet<>();
        for (JsonNode message : body.path("messages")) {
            String role = message.path("role").asText();
            String content = message.path("content").asText();
            Api.require(role.equals("tool") || open.isEmpty(), "tool_calls must be followed by tool messages");
            switch (role) {
                case "system" -> system = content;
                case "user" -> prompt = content;
                case "assistant" -> checkCalls(message, open);
                case "tool" -> {
                    Api.require(open.remove(message.path("tool_call_id").asText()), "tool_call_id answers no call");
                    results.add(content);
                }
                default -> throw new Invalid("unknown role " + role);
            }
        }
        Api.require(open.isEmpty(), "tool_calls must be followed by tool messages");
        Api.require(prompt != null, "messages: no user message");
        return new Asked(body.path("model").asText(), system, prompt, tools, results, body);
    }

    private void checkCalls(JsonNode message, Set<String> open) {
        for (JsonNode call : message.path("tool_calls")) {
            String id = call.path("id").asText();
            Api.require(!id.isEmpty() && open.add(id), "each tool call needs an id of its own");
            Api.require(
                    Api.parse(call.at("/function/arguments").asText()).isObject(),
                    name(call) + ": arguments must be JSON in a string");
            JsonNode sent = messageByCall.getOrDefault(id, message);
            for (String field : REASONING) {
                Api.require(
                        !sent.hasNonNull(field) || sent.get(field).equals(message.get(field)),
                        field + " must be passed back");
            }
        }
    }

    private static String name(JsonNode holder) {
        String name = holder.at("/function/name").asText();
        Api.require(NAME.matcher(name).matches(), "function.name does not match " + NAME);
        return name;
    }

    @Override
    public void remember(JsonNode reply) {
        JsonNode message = reply.at("/choices/0/message");
        message.path("tool_calls")
                .forEach(call -> messageByCall.put(call.path("id").asText(), message));
    }

    @Override
    public ObjectNode text(String text) {
        return reply(JSON.createObjectNode().put("content", text), "stop");
    }

    @Override
    public ObjectNode call(String id, String tool, String arguments) {
        ObjectNode message = JSON.createObjectNode().putNull("content");
        message.putArray("tool_calls")
                .addObject()
                .put("id", id)
                .put("type", "function")
                .putObject("function")
                .put("name", tool)
                .put("arguments", arguments);
        return reply(message, "tool_calls");
    }

    private static ObjectNode reply(ObjectNode message, String finish) {
        ObjectNode reply = JSON.createObjectNode().put("object", "chat.completion");
        reply.putArray("choices")
                .addObject()
                .put("index", 0)
                .put("finish_reason", finish)
                .set("message", message.put("role", "assistant"));
        reply.putObject("usage")
                .put("prompt_tokens", 7)
                .put("completion_tokens", 3)
                .put("total_tokens", 10);
        return reply;
    }

    @Override
    public ObjectNode error(int status, String message) {
        ObjectNode reply = JSON.createObjectNode();
        reply.putObject("error")
                .put("message", message)
                .put("type", status >= 500 ? "server_error" : status == 429 ? "requests" : "invalid_request_error");
        return reply;
    }
}
