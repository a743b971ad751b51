package dev.cogwheel.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a table: one gzip member for each commit, end to end. A member holds keys and values in turn, each as a
 * 32-bit length and UTF-8. A value of length -1 is a removal.
 */
final class Log {
    /** The most that a table may hold, as {@link Change#size} counts. */
    static final long TABLE_LIMIT = 128L << 20;

    /** No log that was compacted in time unpacks to more. */
    static final long UNPACKED_LIMIT = 2 * TABLE_LIMIT + (1 << 20);

    private static final int REMOVED = -1;

    private Log() {}

    static byte[] pack(List<Change> changes) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new GZIPOutputStream(bytes)))) {
            for (Change change : changes) {
                write(out, change.key());
                write(out, change.value());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void write(DataOutputStream out, @Nullable String text) throws IOException {
        if (text == null) {
            out.writeInt(REMOVED);
        } else {
            byte[] bytes = text.getBytes(UTF_8);
            out.writeInt(bytes.length);
            out.write(bytes);
        }
    }

    /** Applies a log to a table, and returns its unpacked size. */
    static long replay(byte[] log, Table table, long limit) throws IOException {
        if (log.length == 0) {
            return 0;
        }
        long size = 0;
        try (DataInputStream in =
                new DataInputStream(new BufferedInputStream(new GZIPInputStream(new ByteArrayInputStream(log))))) {
            while (hasMore(in)) {
                size += 2L * Integer.BYTES;
                int keyLength = in.readInt();
                String key = read(in, keyLength, limit - size);
                size += keyLength;
                int valueLength = in.readInt();
                if (valueLength == REMOVED) {
                    table.remove(key);
                } else {
                    table.put(key, read(in, valueLength, limit - size));
                    size += valueLength;
                }
            }
        }
        return size;
    }

    private static boolean hasMore(DataInputStream in) throws IOException {
        in.mark(1);
        boolean more = in.read() >= 0;
        in.reset();
        return more;
    }

    private static String read(DataInputStream in, int length, long room) throws IOException {
        if (length < 0 || length > Math.min(room, TABLE_LIMIT)) {
            throw new IOException("it unpacks to more than a table may hold");
        }
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException("it ends within an entry");
        }
        return new String(bytes, UTF_8);
    }
}
