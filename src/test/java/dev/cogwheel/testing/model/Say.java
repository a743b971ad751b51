package dev.cogwheel.testing.model;

import java.util.List;

/** What the model replies, in the form of whichever API was called. */
public sealed interface Say {
    record Words(String text) implements Say {}

    record Use(String tool, String arguments) implements Say {}

    record Fault(int status, String message, List<String> headers) implements Say {}

    record Raw(int status, String body, List<String> headers) implements Say {}

    record HangUp() implements Say {}

    static Say text(String text) {
        return new Words(text);
    }

    static Say call(String tool, String argumentsJson) {
        return new Use(tool, argumentsJson);
    }

    /** Headers are names and values in turn, or each a whole line such as {@code Retry-After: 1}. */
    static Say error(int status, String message, String... headers) {
        return new Fault(status, message, List.of(headers));
    }

    /** Exactly this body, for a server's quirks. */
    static Say raw(int status, String body, String... headers) {
        return new Raw(status, body, List.of(headers));
    }

    static Say hangUp() {
        return new HangUp();
    }
}
