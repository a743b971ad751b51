package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsExchange;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.Objects;

/** A request as it arrived. The query is raw, and empty when there is none. */
record Incoming(Instant at, String origin, String method, String path, String query, Headers headers, String body) {

    static Incoming read(HttpExchange exchange) throws IOException {
        URI uri = exchange.getRequestURI();
        Headers headers = exchange.getRequestHeaders();
        // Links in replies must use the name the client knows the server by, which may be a forwarded one.
        String origin = (exchange instanceof HttpsExchange ? "https://" : "http://") + headers.getFirst("Host");
        return new Incoming(
                Instant.now(),
                origin,
                exchange.getRequestMethod(),
                uri.getRawPath(),
                Objects.requireNonNullElse(uri.getRawQuery(), ""),
                headers,
                new String(exchange.getRequestBody().readAllBytes(), UTF_8));
    }

    /** Moves the base path from the start of the path to the end of the origin. */
    Incoming under(String basePath) {
        return new Incoming(at, origin + basePath, method, path.substring(basePath.length()), query, headers, body);
    }

    boolean isRead() {
        return method.equals("GET");
    }

    String header(String name) {
        return Objects.requireNonNullElse(headers.getFirst(name), "");
    }

    boolean isBearer() {
        return header("Authorization").regionMatches(true, 0, "Bearer ", 0, 7);
    }

    /** Returns the credential without its scheme, or null when none was sent. */
    String token() {
        String authorization = header("Authorization");
        return authorization.isEmpty() ? null : authorization.replaceFirst("(?i)^(bearer|token) +", "");
    }

    String parameter(String name, String fallback) {
        for (String pair : query.split("&", -1)) {
            if (pair.startsWith(name + "=")) {
                return URLDecoder.decode(pair.substring(name.length() + 1), UTF_8);
            }
        }
        return fallback;
    }

    JsonNode json() {
        try {
            JsonNode json = Json.MAPPER.readTree(body.isBlank() ? "{}" : body);
            if (!json.isObject()) {
                throw new Refusal(400, "Body should be a JSON object");
            }
            return json;
        } catch (JsonProcessingException e) {
            throw new Refusal(400, "Problems parsing JSON");
        }
    }
}
