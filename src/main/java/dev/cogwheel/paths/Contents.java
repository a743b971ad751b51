package dev.cogwheel.paths;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.github.GitApi;
import dev.cogwheel.reconcile.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The content of files. For a few it is a request each; for many it is one tarball, whose matched files wait in a
 * temporary file until the queue is worked off.
 */
final class Contents implements AutoCloseable {
    /** What fits in the ConfigMap that a Job mounts. */
    static final int MAX_FILE = 1_000_000;

    private static final Logger LOG = LoggerFactory.getLogger(Contents.class);
    private static final long MAX_SPOOL = 256 << 20;

    private final Map<String, Long> offsets = new HashMap<>();
    private @Nullable RandomAccessFile spool;
    private String spooledCommit = "";

    /** A file past the limit. */
    @SuppressWarnings("serial")
    static final class TooBig extends RuntimeException {
        TooBig(GitApi.Entry file) {
            super(file.path() + " has " + file.size() + " bytes, and the limit is " + MAX_FILE
                    + "; add it to spec.exclude");
        }
    }

    byte[] read(GitApi git, GitApi.Entry file) {
        if (file.size() > MAX_FILE) {
            throw new TooBig(file);
        }
        return spooled(file).orElseGet(() -> git.blob(file.sha()));
    }

    /** Reads the tarball, once for a commit. Without it files still come one by one, so only a rate limit is an error. */
    synchronized void prefetch(GitApi git, String commit, Function<String, Optional<GitApi.Entry>> wanted) {
        if (commit.equals(spooledCommit)) {
            return;
        }
        try {
            Path archive = Files.createTempFile("cogwheel", ".tar.gz");
            try {
                git.tarball(commit, archive);
                unpack(archive, wanted);
            } finally {
                Files.delete(archive);
            }
        } catch (Failure.Wait e) {
            throw e;
        } catch (IOException | Failure e) {
            LOG.warn(
                    "reading {} file by file, because its tarball failed: {}",
                    git.repository().name(),
                    e.getMessage());
        }
        spooledCommit = commit;
    }

    /** Whether a tarball would add this file. */
    synchronized boolean lacks(GitApi.Entry file) {
        return file.size() >= 0 && file.size() <= MAX_FILE && !offsets.containsKey(file.sha());
    }

    private void unpack(Path archive, Function<String, Optional<GitApi.Entry>> wanted) throws IOException {
        close();
        Path file = Files.createTempFile("cogwheel", ".spool");
        RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw");
        spool = out;
        // It lives on without a name, so that no crash leaves it behind.
        Files.delete(file);
        try (InputStream gzipped = Files.newInputStream(archive);
                Tarball tar = new Tarball(gzipped)) {
            long length = 0;
            for (TarArchiveEntry entry = tar.next(); entry != null; entry = tar.next()) {
                if (length > MAX_SPOOL) {
                    return;
                }
                Optional<GitApi.Entry> known = wanted.apply(
                                entry.getName().substring(entry.getName().indexOf('/') + 1))
                        .filter(this::lacks);
                if (entry.isFile() && known.isPresent() && known.get().size() == entry.getSize()) {
                    byte[] content = tar.content();
                    // Git's export attributes can alter a file on its way into an archive.
                    if (blobSha(content).equals(known.get().sha())) {
                        out.write(content);
                        offsets.put(known.get().sha(), length);
                        length += content.length;
                    }
                }
            }
        }
    }

    private synchronized Optional<byte[]> spooled(GitApi.Entry file) {
        Long offset = offsets.get(file.sha());
        if (offset == null || spool == null) {
            return Optional.empty();
        }
        try {
            byte[] content = new byte[(int) file.size()];
            spool.seek(offset);
            spool.readFully(content);
            return Optional.of(content);
        } catch (IOException _) {
            return Optional.empty();
        }
    }

    private static String blobSha(byte[] content) {
        try {
            MessageDigest sha1 = MessageDigest.getInstance("SHA-1");
            sha1.update(("blob " + content.length + "\0").getBytes(UTF_8));
            return HexFormat.of().formatHex(sha1.digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-1", e);
        }
    }

    /** Lets go of the tarball's files. Reading may go on. */
    @Override
    public synchronized void close() {
        offsets.clear();
        spooledCommit = "";
        try {
            if (spool != null) {
                spool.close();
            }
        } catch (IOException e) {
            LOG.debug("a temporary file did not close", e);
        }
        spool = null;
    }
}
