package dev.cogwheel.supervisor;

/** Bytes, and their media type. */
@SuppressWarnings("ArrayRecordComponent")
record Media(byte[] bytes, String type) {
    static final String TEXT = "text/plain; charset=utf-8";
}
