package dev.cogwheel.mcp;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The test server's JSON-RPC. It keeps no state, so both transports share it. */
final class MockProtocol {
    private static final List<String> VERSIONS = List.of("2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25");
    private static final int PARSE_ERROR = -32700;
    private static final int INVALID_REQUEST = -32600;
    private static final int METHOD_NOT_FOUND = -32601;
    private static final int INVALID_PARAMS = -32602;
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private MockProtocol() {}

    /** Empty for a message that wants no answer. One that cannot be read is answered with a null id. */
    static Optional<ObjectNode> answer(String body) {
        JsonNode message;
        try {
            message = JSON.readTree(body);
        } catch (IOException _) {
            return Optional.of(error(NullNode.instance, PARSE_ERROR, "the body is not JSON"));
        }
        if (!message.path("jsonrpc").asText().equals("2.0")) {
            return Optional.of(error(NullNode.instance, INVALID_REQUEST, "the body is not one JSON-RPC 2.0 message"));
        }
        if (!message.hasNonNull("id") || !message.has("method")) {
            return Optional.empty();
        }
        JsonNode id = message.path("id");
        JsonNode params = message.path("params");
        return Optional.of(
                switch (message.path("method").asText()) {
                    case "initialize" ->
                        result(id, greeting(params.path("protocolVersion").asText()));
                    case "ping" -> result(id, JSON.createObjectNode());
                    case "tools/list" -> result(id, MockTools.list());
                    case "tools/call" ->
                        MockTools.call(params.path("name").asText(), params.path("arguments"))
                                .map(result -> result(id, result))
                                .orElseGet(() -> error(id, INVALID_PARAMS, "there is no such tool"));
                    default -> error(id, METHOD_NOT_FOUND, "there is no such method");
                });
    }

    private static ObjectNode greeting(String version) {
        ObjectNode greeting = JSON.createObjectNode()
                .put("protocolVersion", VERSIONS.contains(version) ? version : VERSIONS.getLast());
        greeting.putObject("capabilities").putObject("tools");
        greeting.putObject("serverInfo").put("name", "mock-mcp").put("version", "1");
        return greeting;
    }

    private static ObjectNode result(JsonNode id, ObjectNode result) {
        return envelope(id).set("result", result);
    }

    private static ObjectNode error(JsonNode id, int code, String message) {
        return envelope(id)
                .set("error", JSON.createObjectNode().put("code", code).put("message", message));
    }

    private static ObjectNode envelope(JsonNode id) {
        return JSON.createObjectNode().put("jsonrpc", "2.0").set("id", id);
    }
}
