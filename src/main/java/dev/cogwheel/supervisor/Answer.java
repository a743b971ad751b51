package dev.cogwheel.supervisor;

import com.fasterxml.jackson.databind.JsonNode;

/** What a worker sends in reply to a request, short of an error. */
sealed interface Answer {
    record Result(JsonNode value) implements Answer {}

    /** One event of a stream, as a line of strict JSON with its line feed. */
    @SuppressWarnings("ArrayRecordComponent")
    record Chunk(byte[] line) implements Answer {}

    record EndOfStream() implements Answer {}
}
