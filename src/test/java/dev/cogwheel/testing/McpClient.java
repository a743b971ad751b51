package dev.cogwheel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The client of {@code @modelcontextprotocol/sdk}, connected to the built product. Arguments are names and values in turn. */
public final class McpClient implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String PACKAGES = Run.of(List.of("e2e/npm-modules.sh", "mcp"), Map.of(), "")
            .succeeded()
            .strip();

    private final Process process;

    private McpClient(Map<String, String> environment, Stream<String> target) throws IOException {
        process = Run.builder(
                        Stream.concat(Stream.of("node", "e2e/mcp/client.mjs", PACKAGES), target)
                                .toList(),
                        environment)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    public static McpClient stdio(Map<String, String> environment, String... flags) throws IOException {
        return new McpClient(environment, Stream.concat(Stream.of(Operator.LAUNCHER, "mcp"), Stream.of(flags)));
    }

    public static McpClient http(Operator operator, String token) throws IOException {
        return new McpClient(Map.of("MCP_TOKEN", token), Stream.of(operator.url() + "/mcp"));
    }

    /** Whether each tool says that it only reads, by name. */
    public Map<String, Boolean> tools() throws IOException {
        Map<String, Boolean> tools = new HashMap<>();
        send(Map.of())
                .path("tools")
                .forEach(tool -> tools.put(
                        tool.path("name").asText(),
                        tool.at("/annotations/readOnlyHint").asBoolean()));
        return tools;
    }

    public JsonNode call(String tool, Object... arguments) throws IOException {
        return content(result(tool, arguments), false);
    }

    /** The message of a call that must fail. */
    public String error(String tool, Object... arguments) throws IOException {
        JsonNode content = content(result(tool, arguments), true);
        assertThat(content.path("ok")).hasToString("false");
        return content.path("error").asText();
    }

    public JsonNode result(String tool, Object... arguments) throws IOException {
        Map<Object, Object> named = new HashMap<>();
        for (int i = 0; i < arguments.length; i += 2) {
            named.put(arguments[i], arguments[i + 1]);
        }
        return send(Map.of("name", tool, "arguments", named));
    }

    private static JsonNode content(JsonNode result, boolean error) throws IOException {
        assertThat(result.path("isError")).as("%s", result).hasToString(String.valueOf(error));
        JsonNode text = JSON.readTree(result.at("/content/0/text").asText());
        // JavaScript writes 1.0 as 1.
        assertThat(text.equals(
                        (a, b) -> a.equals(b) || (a.isNumber() && b.isNumber() && a.asDouble() == b.asDouble()) ? 0 : 1,
                        result.path("structuredContent")))
                .as("text and structure agree in %s", result)
                .isTrue();
        return text;
    }

    private JsonNode send(Map<String, Object> request) throws IOException {
        process.outputWriter(UTF_8)
                .append(JSON.writeValueAsString(request))
                .append('\n')
                .flush();
        String line = process.inputReader(UTF_8).readLine();
        assertThat(line).as("the client's answer").isNotNull();
        JsonNode result = JSON.readTree(line);
        assertThat(result.path("complaints")).isEmpty();
        return result;
    }

    @Override
    public void close() throws IOException {
        process.outputWriter(UTF_8).close();
        assertThat(process.onExit().join().exitValue())
                .as("the client's exit code")
                .isZero();
    }
}
