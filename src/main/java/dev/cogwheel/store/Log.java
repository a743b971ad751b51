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
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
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

    /** The most that a loaded table may take of the heap. Its packed log may take half of that, and one text an eighth. */
    static final long HEAP_ROOM = Runtime.getRuntime().maxMemory() / 2;

    private static final int ENTRY_OVERHEAD = 100;
    private static final int REMOVED = -1;

    /** The log may be sound, but loading it would end the process. */
    @SuppressWarnings("serial")
    static final class NoRoom extends IOException {}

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
    static long replay(List<byte[]> log, Table table, long limit) throws IOException {
        if (log.stream().allMatch(part -> part.length == 0)) {
            return 0;
        }
        InputStream packed =
                new SequenceInputStream(Collections.enumeration(
                        log.stream().map(ByteArrayInputStream::new).toList())) {
                    // A gzip reader may take "none available" at the end of one part for the end of the log.
                    @Override
                    public int available() {
                        return 1;
                    }
                };
        long size = 0;
        long held = 0;
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(new GZIPInputStream(packed)))) {
            while (hasMore(in)) {
                size += 2L * Integer.BYTES;
                int keyLength = in.readInt();
                String key = read(in, keyLength, limit - size);
                size += keyLength;
                held -= table.get(key).map(old -> heap(key, old)).orElse(0L);
                int valueLength = in.readInt();
                if (valueLength == REMOVED) {
                    table.remove(key);
                } else {
                    String value = read(in, valueLength, limit - size);
                    table.put(key, value);
                    size += valueLength;
                    held += heap(key, value);
                }
                if (held > HEAP_ROOM) {
                    throw new NoRoom();
                }
            }
        } catch (EOFException _) {
            throw new EOFException("it ends within an entry");
        }
        return size;
    }

    private static long heap(String key, String value) {
        return ENTRY_OVERHEAD + heap(key) + heap(value);
    }

    /** One character beyond Latin-1 doubles what Java keeps of a text. */
    private static long heap(String text) {
        return text.length() * (text.chars().allMatch(c -> c <= 0xff) ? 1L : 2L);
    }

    private static boolean hasMore(DataInputStream in) throws IOException {
        in.mark(1);
        boolean more = in.read() >= 0;
        in.reset();
        return more;
    }

    private static String read(DataInputStream in, int length, long room) throws IOException {
        if (length < 0 || length > Math.min(room, TABLE_LIMIT)) {
            throw new IOException("it unpacks to more than a table may hold, which is " + (TABLE_LIMIT >> 20) + " MiB");
        }
        if (length > HEAP_ROOM / 8) {
            throw new NoRoom();
        }
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return new String(bytes, UTF_8);
    }
}
