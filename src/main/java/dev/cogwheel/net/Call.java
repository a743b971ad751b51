package dev.cogwheel.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.text.Text;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** An outgoing request. Its headers may hold a credential, so they are never printed. */
@SuppressWarnings("ArrayRecordComponent") // Sent, and never compared.
public record Call(
        String method,
        URI url,
        Map<String, String> headers,
        byte @Nullable [] body,
        Duration timeout,
        int replyLimit,
        @Nullable Path file,
        LongConsumer reserve) {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
    private static final int DEFAULT_REPLY_LIMIT = 32 << 20;

    public static Call get(URI url) {
        return new Call("GET", url, Map.of(), null, DEFAULT_TIMEOUT, DEFAULT_REPLY_LIMIT, null, _ -> {});
    }

    public static Call json(String method, URI url, String body) {
        return sending(method, url, "application/json", body.getBytes(UTF_8));
    }

    public static Call post(URI url, String mediaType, byte[] body) {
        return sending("POST", url, mediaType, body);
    }

    private static Call sending(String method, URI url, String mediaType, byte[] body) {
        return new Call(
                method,
                url,
                Map.of("content-type", mediaType),
                body,
                DEFAULT_TIMEOUT,
                DEFAULT_REPLY_LIMIT,
                null,
                _ -> {});
    }

    public Call with(String header, String value) {
        Map<String, String> all = new HashMap<>(headers);
        all.put(Text.fold(header), value);
        return new Call(method, url, Map.copyOf(all), body, timeout, replyLimit, file, reserve);
    }

    public Call limitedTo(Duration time, int bytes) {
        return new Call(method, url, headers, body, time, bytes, file, reserve);
    }

    /** The body of a 200 goes to the file, and not into memory. */
    public Call savedTo(Path target) {
        return new Call(method, url, headers, body, timeout, replyLimit, target, reserve);
    }

    /** Tells the most that the reply's body can hold before any of it is read. What {@code room} throws ends the call. */
    public Call reserving(LongConsumer room) {
        return new Call(method, url, headers, body, timeout, replyLimit, file, room);
    }

    /** Whether the text can be sent in a header. The HTTP client's own complaint would quote it. */
    public static boolean fitsHeader(String text) {
        return !text.isEmpty() && text.chars().allMatch(c -> c > ' ' && c < 0x7f);
    }

    boolean reads() {
        return method.equals("GET");
    }

    /** The same call at another address. Another origin gets no header that could be a credential. */
    Call redirectedTo(URI target) {
        Map<String, String> kept = new HashMap<>(headers);
        if (!Urls.sameOrigin(url, target)) {
            kept.keySet().retainAll(Set.of("accept", "user-agent"));
        }
        return new Call(method, target, kept, body, timeout, replyLimit, file, reserve);
    }

    @Override
    public String toString() {
        return method + " " + url.getRawAuthority();
    }
}
