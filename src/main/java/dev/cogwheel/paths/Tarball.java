package dev.cogwheel.paths;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a repository's archive, of which only so much is unpacked, whatever its headers claim. */
final class Tarball implements Closeable {
    private static final long MAX_UNPACKED = 4L << 30;

    /** The library holds all of an entry's headers in memory. Git puts little more than a path in them. */
    private static final int MAX_HEADERS = 64 << 10;

    private final Metered unpacked;
    private final TarArchiveInputStream tar;

    Tarball(InputStream gzipped) throws IOException {
        unpacked = new Metered(new BufferedInputStream(new GZIPInputStream(gzipped, 1 << 16)));
        tar = new TarArchiveInputStream(unpacked, UTF_8.name());
    }

    /** Null at the end. */
    @Nullable
    TarArchiveEntry next() throws IOException {
        TarArchiveEntry entry = tar.getNextEntry();
        if (entry == null) {
            return null;
        }
        if (entry.isSparse() || (entry.isDirectory() && entry.getSize() > 0)) {
            throw new IOException("it has a kind of entry that Git never writes");
        }
        if (entry.getSize() > MAX_UNPACKED - unpacked.position) {
            throw new IOException("it unpacks past the limit of 4 GiB");
        }
        unpacked.end = unpacked.position + entry.getSize() + MAX_HEADERS;
        return entry;
    }

    /** Of the last entry. */
    byte[] content() throws IOException {
        return tar.readAllBytes();
    }

    @Override
    public void close() throws IOException {
        tar.close();
    }

    private static final class Metered extends InputStream {
        private final InputStream in;
        private long position;
        private long end = MAX_HEADERS;

        Metered(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            int value = in.read();
            advance(value < 0 ? 0 : 1);
            return value;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            advance(Math.max(0, count));
            return count;
        }

        private void advance(int count) throws IOException {
            position += count;
            if (position > end) {
                throw new IOException("an entry's headers pass the limit of 64 KiB");
            }
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
