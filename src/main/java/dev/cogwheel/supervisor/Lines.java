package dev.cogwheel.supervisor;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Splits a stream into lines, and never holds more of one than a limit. */
final class Lines {
    private static final int TAIL = 256;

    interface Receiver {
        /** A line over the limit is not whole: it is its start followed by its last bytes. */
        void accept(byte[] line, boolean whole);
    }

    private final int limit;
    private final Receiver receiver;
    private ByteArrayOutputStream line = new ByteArrayOutputStream();
    private byte[] tail = new byte[0];

    Lines(int limit, Receiver receiver) {
        this.limit = limit;
        this.receiver = receiver;
    }

    /** Returns when the stream ends. */
    void read(InputStream stream) {
        byte[] buffer = new byte[1 << 16];
        try (stream) {
            for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
                int start = 0;
                for (int at = 0; at < count; at++) {
                    if (buffer[at] == '\n') {
                        append(buffer, start, at);
                        finish();
                        start = at + 1;
                    }
                }
                append(buffer, start, count);
            }
        } catch (IOException _) {
            // A pipe that breaks has ended.
        }
        finish();
    }

    private void append(byte[] buffer, int from, int to) {
        int fits = Math.min(to - from, limit - line.size());
        line.write(buffer, from, fits);
        int over = to - from - fits;
        if (over > 0) {
            byte[] joined = Arrays.copyOf(tail, tail.length + over);
            System.arraycopy(buffer, from + fits, joined, tail.length, over);
            tail = Arrays.copyOfRange(joined, Math.max(0, joined.length - TAIL), joined.length);
        }
    }

    private void finish() {
        if (line.size() > 0) {
            line.writeBytes(tail);
            receiver.accept(line.toByteArray(), tail.length == 0);
            // A new buffer, so that one long line does not keep its memory.
            line = new ByteArrayOutputStream();
            tail = new byte[0];
        }
    }
}
