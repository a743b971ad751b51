package dev.cogwheel.mcp;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import dev.cogwheel.text.Text;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** A request to the test server. It holds no credential from a header, and no query, where one could be. */
record RecordedRequest(String method, String path, Map<String, String> headers, String body, Instant receivedAt) {
    private static final Pattern CREDENTIAL =
            Pattern.compile("auth|cookie|token|key|secret|passw|credential|signature|jwt|session");
    private static final Pattern SCHEME = Pattern.compile("(?i)(bearer|basic) ");
    private static final int DIGEST_LENGTH = 8;

    static RecordedRequest of(HttpExchange exchange, String body) {
        Map<String, String> headers = new TreeMap<>();
        exchange.getRequestHeaders().forEach((name, values) -> {
            String value = Text.oneLine(String.join(", ", values));
            String folded = Text.oneLine(Text.fold(name));
            headers.put(folded, CREDENTIAL.matcher(folded).find() ? mask(value) : value);
        });
        return new RecordedRequest(
                Text.oneLine(exchange.getRequestMethod()),
                exchange.getRequestURI().getRawPath(),
                headers,
                body,
                Instant.now());
    }

    /** The start of a digest lets a test tell which token came. A password could be guessed from one. */
    private static String mask(String value) {
        var scheme = SCHEME.matcher(value);
        if (!scheme.lookingAt()) {
            return "[masked]";
        }
        return scheme.group(1).equalsIgnoreCase("bearer")
                ? scheme.group() + "[sha256:"
                        + Text.sha256(value.substring(scheme.end())).substring(0, DIGEST_LENGTH) + "]"
                : scheme.group() + "[masked]";
    }

    String logEntry(String sender) {
        StringBuilder entry = new StringBuilder("==> " + method + " " + path + " from " + sender);
        headers.forEach((name, value) ->
                entry.append("\n    ").append(name).append(": ").append(value));
        return entry.toString();
    }

    ObjectNode json() {
        ObjectNode json =
                JsonNodeFactory.instance.objectNode().put("method", method).put("path", path);
        headers.forEach(json.putObject("headers")::put);
        return json.put("body", body).put("receivedAt", receivedAt.toString());
    }
}
