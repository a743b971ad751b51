package dev.cogwheel.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/** A key's new value, or with none its removal. */
record Change(String key, @Nullable String value) {
    /** The bytes that it takes in the log before compression. */
    long size() {
        return 2L * Integer.BYTES + key.getBytes(UTF_8).length + (value == null ? 0 : value.getBytes(UTF_8).length);
    }
}
