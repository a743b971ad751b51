package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.net.Call;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.Reply;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Map;
import java.util.function.LongConsumer;

/** Calls a supervisor. Each method returns any status, and throws a {@code Failure} where no reply came. */
public record ModuleClient(Endpoint endpoint, Duration timeout) {
    /** As long as a line from a worker. */
    public static final int MEDIA_LIMIT = 16 << 20;

    private static final int STATE_LIMIT = 1 << 20;

    /** For {@code room}, here and in {@link #act}, see {@link Call#reserving}. */
    public Reply perceive(byte[] body, String mediaType, Map<String, String> query, LongConsumer room) {
        return send(Call.post(route("perceive", query), mediaType, body).reserving(room), MEDIA_LIMIT);
    }

    public Reply act(JsonNode intent, LongConsumer room) {
        return send(Call.json("POST", route("act", Map.of()), intent.toString()).reserving(room), MEDIA_LIMIT);
    }

    public Reply state() {
        return send(Call.get(route("state", Map.of())), STATE_LIMIT);
    }

    public Reply restart(String worker) {
        return send(Call.json("POST", route("restart", Map.of("worker", worker)), "{}"), STATE_LIMIT);
    }

    private Reply send(Call call, int replyLimit) {
        return endpoint.send(call.limitedTo(timeout, replyLimit));
    }

    private URI route(String name, Map<String, String> query) {
        return URI.create(endpoint.url().toString().replaceFirst("/$", "") + "/v1/" + name
                + query.entrySet().stream()
                        .map(entry -> URLEncoder.encode(entry.getKey(), UTF_8) + "="
                                + URLEncoder.encode(entry.getValue(), UTF_8))
                        .collect(joining("&", query.isEmpty() ? "" : "?", "")));
    }
}
