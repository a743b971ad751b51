package dev.cogwheel.net;

import dev.cogwheel.text.Text;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An outgoing request. Its headers may hold a credential, so they are never printed. */
public record Call(
        String method,
        URI url,
        Map<String, String> headers,
        @Nullable String body,
        Duration timeout,
        int replyLimit) {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
    private static final int DEFAULT_REPLY_LIMIT = 32 << 20;

    public static Call get(URI url) {
        return new Call("GET", url, Map.of(), null, DEFAULT_TIMEOUT, DEFAULT_REPLY_LIMIT);
    }

    public static Call json(String method, URI url, String body) {
        return new Call(
                method, url, Map.of("content-type", "application/json"), body, DEFAULT_TIMEOUT, DEFAULT_REPLY_LIMIT);
    }

    public Call with(String header, String value) {
        Map<String, String> all = new HashMap<>(headers);
        all.put(Text.fold(header), value);
        return new Call(method, url, Map.copyOf(all), body, timeout, replyLimit);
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
        return new Call(method, target, kept, body, timeout, replyLimit);
    }

    @Override
    public String toString() {
        return method + " " + url.getRawAuthority();
    }
}
