package dev.cogwheel.mcp;

import java.util.ArrayDeque;
import java.util.Deque;

/** The latest requests to the test server. */
final class Recorder {
    private static final int MAX_REQUESTS = 1000;
    private static final int MAX_CHARACTERS = 8 << 20;

    private final Deque<String> requests = new ArrayDeque<>();
    private int characters;

    synchronized void add(RecordedRequest request) {
        String json = request.json().toString();
        requests.add(json);
        characters += json.length();
        while (requests.size() > MAX_REQUESTS || characters > MAX_CHARACTERS) {
            characters -= requests.remove().length();
        }
    }

    /** An array, oldest first. */
    synchronized String json() {
        return "[" + String.join(",", requests) + "]";
    }
}
