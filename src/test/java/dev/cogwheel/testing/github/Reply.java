package dev.cogwheel.testing.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/** A response that has not been sent yet. */
final class Reply {
    private final int status;
    private final byte[] body;
    private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private Reply(int status, byte[] body) {
        this.status = status;
        this.body = body;
    }

    static Reply bytes(int status, String contentType, byte[] body) {
        return new Reply(status, body).header("Content-Type", contentType);
    }

    static Reply json(int status, JsonNode body) {
        return bytes(status, "application/json; charset=utf-8", body.toString().getBytes(UTF_8));
    }

    static Reply ok(JsonNode body) {
        return json(200, body);
    }

    static Reply created(ObjectNode body) {
        return json(201, body).header("Location", body.path("url").asText());
    }

    static Reply empty(int status) {
        return new Reply(status, new byte[0]);
    }

    static Reply error(int status, String message) {
        return json(status, Json.error(status, message));
    }

    static Reply redirect(int status, String location) {
        return json(status, Json.object().put("message", "Moved Permanently").put("url", location))
                .header("Location", location);
    }

    int status() {
        return status;
    }

    Reply header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    /** Adds the headers that are not set already. */
    Reply defaults(Map<String, String> more) {
        more.forEach(headers::putIfAbsent);
        return this;
    }

    Reply lastModified(Instant at) {
        return header("Last-Modified", DateTimeFormatter.RFC_1123_DATE_TIME.format(at.atOffset(ZoneOffset.UTC)));
    }

    /** Tags a successful read, and turns it into a 304 if the client has it already. */
    Reply conditionalOn(Incoming request) {
        if (!request.isRead() || status != 200) {
            return this;
        }
        String tag = '"' + UUID.nameUUIDFromBytes(body).toString().replace("-", "") + '"';
        header("ETag", "W/" + tag).header("Cache-Control", "private, max-age=60, s-maxage=60");
        String known = request.header("If-None-Match");
        boolean unchanged =
                known.isEmpty() ? unmodifiedSince(request.header("If-Modified-Since")) : known.contains(tag);
        return unchanged ? empty(304).defaults(headers) : this;
    }

    private boolean unmodifiedSince(String since) {
        String modified = headers.get("Last-Modified");
        try {
            return modified != null && !since.isEmpty() && !httpDate(modified).isAfter(httpDate(since));
        } catch (DateTimeParseException e) {
            // HTTP says to ignore a date that cannot be read.
            return false;
        }
    }

    private static Instant httpDate(String text) {
        return DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from);
    }

    void send(HttpExchange exchange) throws IOException {
        try (exchange) {
            headers.forEach(exchange.getResponseHeaders()::set);
            boolean bodiless = body.length == 0 || status == 204 || status == 304;
            exchange.sendResponseHeaders(status, bodiless ? -1 : body.length);
            if (!bodiless) {
                exchange.getResponseBody().write(body);
            }
        }
    }
}
